import com.fasterxml.jackson.dataformat.xml.XmlMapper;
import com.fasterxml.jackson.dataformat.xml.annotation.*;
import com.thoughtworks.xstream.XStream;
import com.thoughtworks.xstream.io.xml.DomDriver;
import java.math.BigDecimal;
import java.util.*;

/** Reads a document from standard input, checks it, and writes it back. The argument is a scenario. */
public class Echo {
  public static class Team {
    String name;
    List<Member> members;
    Member lead;
  }

  public static class Member {
    String name;
    Team team;
  }

  public static class Coach extends Member {
    int years;
  }

  public static class Row {
    Date sent_at;
    Date seen;
    BigDecimal price;
    long id;
    String note;
    byte[] data;
    List<Double> sizes;
    List<String> tags, sameTags;
    Map<String, Integer> stock;
    Object extra;
  }

  @JacksonXmlRootElement(localName = "order")
  public static class Order {
    @JacksonXmlProperty(isAttribute = true) public int id;
    public Integer qty;
    public BigDecimal price;
    public List<String> tags;
    @JacksonXmlElementWrapper(useWrapping = false) public List<Van> van;
    public Van spare;
    public Map<String, Integer> stock;
    @JacksonXmlProperty(namespace = "urn:notes") public String note;
  }

  public static class Van {
    public String plate;
  }

  static void check(boolean holds, String claim) {
    if (!holds) throw new AssertionError(claim);
  }

  static String xstream(String scenario) {
    XStream xstream = new XStream(new DomDriver("UTF-8"));
    xstream.allowTypesByWildcard(new String[] {"Echo$*"});
    for (Class<?> type : List.of(Team.class, Member.class, Coach.class, Row.class))
      xstream.alias(type.getSimpleName().toLowerCase(), type);
    if (scenario.equals("id")) xstream.setMode(XStream.ID_REFERENCES);
    Object read = xstream.fromXML(System.in);
    if (read instanceof Team) {
      Team team = (Team) read;
      check(team.lead == team.members.get(0) && team.lead.team == team, "the lead is the first member");
      check(((Coach) team.members.get(1)).years == 4, "the second is a coach");
    } else {
      Row row = (Row) read;
      check(row.sent_at.getTime() == 1577934245005L && row.price.scale() == 2, "the scalars are exact");
      check(row.tags == row.sameTags && row.note == null && row.extra.equals(7), "the rest is read");
      row.seen = row.sent_at;
    }
    return xstream.toXML(read);
  }

  static String jackson() throws Exception {
    XmlMapper mapper = new XmlMapper();
    Order order = mapper.readValue(System.in, Order.class);
    check(order.id == 7 && order.qty == null && order.spare == null, "null is null");
    check(order.van.size() == 2 && order.stock.get("tea") == 2, "the collections are read");
    return mapper.writeValueAsString(order);
  }

  public static void main(String[] args) throws Exception {
    System.out.write((args[0].equals("jackson") ? jackson() : xstream(args[0])).getBytes("UTF-8"));
    System.out.flush();
  }
}
