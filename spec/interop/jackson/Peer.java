import com.fasterxml.jackson.annotation.*;
import com.fasterxml.jackson.databind.*;
import java.util.*;

/** Reads a graph from standard input, checks it, and writes it back. Arguments: a model, and "pretty". */
public class Peer {
  public enum Role {
    @JsonProperty("team lead") LEAD,
    @JsonProperty("individual contributor") MEMBER
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  public static class Employee {
    public String name;
    public Role role;
    public long badge;
    public Employee boss;
    public List<Employee> staff;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.UUIDGenerator.class)
  public static class UuidEmployee {
    public String name;
    public Role role;
    public long badge;
    public UuidEmployee boss;
    public List<UuidEmployee> staff;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id", scope = Author.class)
  public static class Author {
    public int id;
    public String name;
    public List<Book> books;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.PropertyGenerator.class, property = "id", scope = Book.class)
  public static class Book {
    public String title;
    public int id;
    public List<Author> authors;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME)
  @JsonSubTypes({
    @JsonSubTypes.Type(value = Folder.class, name = "Folder"),
    @JsonSubTypes.Type(value = Link.class, name = "Link")
  })
  public abstract static class Entry {
    public String name;
    public Folder parent;
  }

  public static class Folder extends Entry {
    public List<Entry> entries;
  }

  public static class Link extends Entry {
    public Entry target;
  }

  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class, property = "ref", scope = Entry.class)
  @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS, property = "kind")
  public abstract static class ByClassName {}

  public static class Price {
    public int cents;
    public String currency;
  }

  public static class Values {
    public Date at;
    public List<Double> doubles;
    public List<Long> longs;
    public String text;
    public String absent;
    public byte[] data;
    public Price price;
    public LinkedHashSet<String> tags;
    public Map<String, Employee> byName;
    public Map<Long, Boolean> byBadge;
    public Map<Role, Integer> byRole;
  }

  public static class Vehicle {
    public String plate;
  }

  @JsonTypeName("van")
  public static class Van extends Vehicle {
    public int load;
  }

  @JsonTypeName("bus")
  public static class Bus extends Vehicle {
    public int seats;
  }

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_OBJECT)
  @JsonIdentityInfo(generator = ObjectIdGenerators.IntSequenceGenerator.class)
  interface InObject {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.WRAPPER_ARRAY)
  interface InArray {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.DEDUCTION)
  interface Deduced {}

  @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, defaultImpl = Van.class)
  interface VanByDefault {}

  public static class Garage {
    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, include = JsonTypeInfo.As.EXTERNAL_PROPERTY, property = "kind")
    public Vehicle vehicle;
  }

  public static class Shelf {
    public String label;
    @JsonManagedReference public List<Jar> jars;
  }

  public static class Jar {
    public String spice;
    @JsonBackReference public Shelf shelf;
  }

  static Object vehicles(ObjectMapper mapper, Class<?> annotations) throws Exception {
    mapper.addMixIn(Vehicle.class, annotations);
    Vehicle[] all = mapper.readValue(System.in, Vehicle[].class);
    check(((Van) all[0]).load == 3 && ((Bus) all[1]).seats == 40, "a van comes before a bus");
    check(all.length == 2 || all[2] == all[0], "the van is there twice");
    return all;
  }

  static void check(boolean holds, String claim) {
    if (!holds) throw new AssertionError(claim);
  }

  static Object read(ObjectMapper mapper, String model) throws Exception {
    mapper.registerSubtypes(Van.class, Bus.class);
    switch (model) {
      case "wrapper-object":
        return vehicles(mapper, InObject.class);
      case "wrapper-array":
        return vehicles(mapper, InArray.class);
      case "deduction":
        return vehicles(mapper, Deduced.class);
      case "default-impl":
        return vehicles(mapper, VanByDefault.class);
      case "external-property": {
        Garage garage = mapper.readValue(System.in, Garage.class);
        check(((Van) garage.vehicle).load == 3, "the vehicle is a van");
        return garage;
      }
      case "back-reference": {
        Shelf shelf = mapper.readValue(System.in, Shelf.class);
        check(shelf.jars.get(0).shelf == shelf, "the jar is on the shelf");
        return shelf;
      }
      case "decimals": {
        java.math.BigDecimal[] all = mapper.readValue(System.in, java.math.BigDecimal[].class);
        check(all[0].scale() == 2, "the price has its zero");
        return all;
      }
      case "sequence": {
        Employee lead = mapper.readValue(System.in, Employee.class);
        check(lead.staff.get(0) == lead.staff.get(1), "the member is there twice");
        check(lead.staff.get(0).boss == lead, "the member's boss is the lead");
        check(lead.badge == 9007199254740993L, "the badge is exact");
        return lead;
      }
      case "uuid": {
        UuidEmployee lead = mapper.readValue(System.in, UuidEmployee.class);
        check(lead.staff.get(0) == lead.staff.get(1), "the member is there twice");
        check(lead.staff.get(0).boss == lead, "the member's boss is the lead");
        return lead;
      }
      case "property": {
        Author first = mapper.readValue(System.in, Author.class);
        Book book = first.books.get(0);
        check(book.authors.get(0) == first, "the book's first author is the root");
        check(book.authors.get(1).books.get(0) == book, "the authors share the book");
        return first;
      }
      case "class-names":
        mapper.addMixIn(Entry.class, ByClassName.class);
        // falls through
      case "polymorphic": {
        Entry root = mapper.readValue(System.in, Entry.class);
        Folder docs = (Folder) ((Folder) root).entries.get(0);
        Link up = (Link) docs.entries.get(0);
        check(docs.parent == root && up.parent == docs && up.target == root, "the tree is linked");
        return root;
      }
      case "iso-values":
        mapper.disable(SerializationFeature.WRITE_DATES_AS_TIMESTAMPS);
        // falls through
      case "values": {
        Values values = mapper.readValue(System.in, Values.class);
        check(values.at.getTime() == 1577934245123L, "the date is the same instant");
        check(values.doubles.get(0).isNaN(), "NaN is a number");
        check(values.byName.get("$id").boss == values.byName.get("@id"), "a map holds references");
        return values;
      }
      default:
        throw new IllegalArgumentException(model);
    }
  }

  public static void main(String[] args) throws Exception {
    ObjectMapper mapper = new ObjectMapper();
    if (args.length > 1) mapper.enable(SerializationFeature.INDENT_OUTPUT);
    System.out.write(mapper.writeValueAsString(read(mapper, args[0])).getBytes("UTF-8"));
    System.out.flush();
  }
}
