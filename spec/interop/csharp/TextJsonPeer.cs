using System;
using System.Collections.Generic;
using System.Collections.Immutable;
using System.IO;
using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;
using static Office.Models;

namespace Office;

[JsonDerivedType(typeof(Folder), "Folder"), JsonDerivedType(typeof(Link), 2)]
public abstract partial class Entry {}

public partial class Account {
  [JsonConverter(typeof(JsonStringEnumConverter))] public Rights Words;
}

[JsonDerivedType(typeof(Vase), "vase"), JsonDerivedType(typeof(Bowl), 2)]
public class Pot {}

public class Vase : Pot {
  public int height;
}

public class Bowl : Pot {
  public int width;
}

public class Stamp {
  public DateTime utc, unzoned;
  public DateTimeOffset zoned;
  public DateOnly day;
  public Guid id;
}

public class Ticket {
  public State state;
  public Rights rights, none;
  public Dictionary<State, int> byState;
}

public class Pair<T> {
  public T first, second;
}

public class Point {
  public int x;
}

public record Line(Point first, Point second);

public record Ring(int x, Ring next);

public struct Size {
  public int x;
}

/// Reads a graph from standard input with System.Text.Json, checks it, and writes it back.
/// Arguments: a model, then any of the settings in `Options`.
static class TextJsonPeer {
  static JsonSerializerOptions Options(string[] settings) {
    var web = settings.Contains("web");
    var options = new JsonSerializerOptions(web ? JsonSerializerDefaults.Web : JsonSerializerDefaults.General) {
      ReferenceHandler = ReferenceHandler.Preserve,
      IncludeFields = true,
      UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };
    foreach (var setting in settings) {
      switch (setting) {
        case "web": break;
        case "nan": options.NumberHandling |= JsonNumberHandling.AllowNamedFloatingPointLiterals; break;
        case "names": options.Converters.Add(new JsonStringEnumConverter()); break;
        case "lenient": options.UnmappedMemberHandling = JsonUnmappedMemberHandling.Skip; break;
        case "indented": options.WriteIndented = true; break;
        default: options.MaxDepth = int.Parse(setting); break;
      }
    }
    return options;
  }

  static object Read(string model, Func<Type, object> read) {
    T Plain<T>() => (T)read(typeof(T));
    Pair<T> Shared<T>() {
      var pair = Plain<Pair<T>>();
      Check(pair.first != null && ReferenceEquals(pair.first, pair.second), "both are one object");
      return pair;
    }

    switch (model) {
      case "pots":
        var pots = Plain<List<Pot>>();
        Check(pots is [Vase { height: 3 }, Bowl { width: 1 }, _], "each pot is of its class");
        Check(pots[2] == pots[0], "the vase is there twice");
        return pots;
      case "stamp":
        var stamp = Plain<Stamp>();
        var instant = DateTime.UnixEpoch.AddMilliseconds(1577934245120);
        Check(stamp.utc == instant && stamp.utc.Kind == DateTimeKind.Utc, "the time is in UTC");
        Check(stamp.zoned.UtcDateTime == instant, "the date is the same instant");
        Check(stamp.unzoned.Kind == DateTimeKind.Unspecified, "the time has no zone");
        Check(stamp.day == new DateOnly(2025, 3, 9), "the day is the same");
        Check(stamp.id == new Guid("0f8fad5b-d9cb-469f-a165-70867728950e"), "the id is the same");
        stamp.utc = stamp.utc.AddTicks(4567);
        stamp.zoned = stamp.zoned.ToOffset(TimeSpan.FromHours(5.5));
        return stamp;
      case "ticket":
        var ticket = Plain<Ticket>();
        Check(ticket.state == State.Paid && ticket.byState[State.Open] == 2, "the states are read");
        Check(ticket.rights == (Rights.Read | Rights.Admin) && ticket.none == Rights.None, "the flags are read");
        return ticket;
      case "List": return Shared<List<int>>();
      case "IList": return Shared<IList<int>>();
      case "IReadOnlyList": return Shared<IReadOnlyList<int>>();
      case "HashSet": return Shared<HashSet<int>>();
      case "array": return Plain<Pair<int[]>>();
      case "ImmutableList": return Plain<Pair<ImmutableList<int>>>();
      case "ImmutableDictionary": return Plain<Pair<ImmutableDictionary<string, int>>>();
      case "class": return Shared<Point>();
      case "record":
        var line = Plain<Line>();
        Check(line.first == line.second, "the point is there twice");
        return line;
      case "ring": return Plain<Ring>();
      case "records": return Shared<Line>();
      case "struct": return Plain<Pair<Size>>();
      case "Dictionary": return Plain<Dictionary<string, int>>();
      case "doubles": return Plain<double[]>();
      case "decimals": return Plain<decimal[]>();
      case "longs": return Plain<long[]>();
      default: return Models.Read(model, read);
    }
  }

  static int Main(string[] args) {
    try {
      var options = Options(args[1..]);
      var text = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8).ReadToEnd();
      var graph = Read(args[0], type => JsonSerializer.Deserialize(text, type, options));
      using var output = Console.OpenStandardOutput();
      output.Write(JsonSerializer.SerializeToUtf8Bytes(graph, graph.GetType(), options));
      return 0;
    } catch (Exception error) {
      Console.Error.WriteLine(error.Message);
      return 1;
    }
  }
}
