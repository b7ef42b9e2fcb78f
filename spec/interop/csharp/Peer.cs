using System;
using System.IO;
using System.Text;
using Newtonsoft.Json;

namespace Office {
  public partial class Account {
    [JsonConverter(typeof(Newtonsoft.Json.Converters.StringEnumConverter))] public Rights Words;
  }

  /// Reads a graph from standard input, checks it, and writes it back. Arguments: a model, then
  /// the PreserveReferencesHandling, TypeNameHandling and DateFormatHandling to write with.
  static class Peer {
    static T Parse<T>(string name) {
      return (T)Enum.Parse(typeof(T), name);
    }

    static object Read(string model, string text) {
      var settings = new JsonSerializerSettings {
        PreserveReferencesHandling = PreserveReferencesHandling.All,
        TypeNameHandling = TypeNameHandling.Auto,
        MissingMemberHandling = MissingMemberHandling.Error,
        // The default of current versions, and of System.Text.Json.
        MaxDepth = 64,
      };
      return Models.Read(model, type => JsonConvert.DeserializeObject(text, type, settings));
    }

    static int Main(string[] args) {
      var utf8 = new UTF8Encoding(false);
      try {
        var graph = Read(args[0], new StreamReader(Console.OpenStandardInput(), utf8).ReadToEnd());
        var text = JsonConvert.SerializeObject(graph, new JsonSerializerSettings {
          PreserveReferencesHandling = Parse<PreserveReferencesHandling>(args[1]),
          TypeNameHandling = Parse<TypeNameHandling>(args[2]),
          DateFormatHandling = Parse<DateFormatHandling>(args[3]),
        });
        using (var output = new StreamWriter(Console.OpenStandardOutput(), utf8)) output.Write(text);
        return 0;
      } catch (Exception error) {
        Console.Error.WriteLine(error.Message);
        return 1;
      }
    }
  }
}
