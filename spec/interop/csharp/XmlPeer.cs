using System;
using System.Collections.Generic;
using System.IO;
using System.Runtime.Serialization;
using System.Text;
using System.Xml;
using System.Xml.Serialization;

namespace Shop {
  [DataContract(IsReference = true)]
  public class Dept {
    [DataMember] public string Name;
    [DataMember] public List<Emp> Staff;
    [DataMember] public Emp Head;
    [DataMember] public List<string> Tags;
  }

  [DataContract(IsReference = true), KnownType(typeof(Mgr))]
  public class Emp {
    [DataMember] public string Name, Note;
    [DataMember] public Dept Dept;
    [DataMember] public DateTime Hired;
    [DataMember] public decimal Pay;
  }

  [DataContract(IsReference = true)]
  public class Mgr : Emp {
    [DataMember] public int Level;
  }

  [DataContract]
  public class Row {
    [DataMember] public Dictionary<string, int> Stock;
    [DataMember] public List<List<double>> Grid;
    [DataMember] public List<string> Tags, SameTags;
    [DataMember] public object Extra;
    [DataMember] public byte[] Data;
    [DataMember] public long id;
  }

  [DataContract]
  public class Part {
    [DataMember] public string Name;
  }

  [DataContract, KnownType(typeof(Part))]
  public class Bin {
    [DataMember] public Dictionary<string, Part> ByCode;
    [DataMember] public List<object> Things;
  }

  [Flags] public enum Options { Gift = 1, Rush = 2 }

  [XmlInclude(typeof(Card))]
  public class Pay {
    public decimal Amount;
  }

  public class Card : Pay {
    public string Last4;
  }

  [XmlRoot(Namespace = "urn:shop")]
  public class Order {
    [XmlAttribute] public int[] Codes;
    public DateTime Placed;
    public int? Qty;
    public string Note;
    public Options Options;
    public List<string> Tags;
    public List<Pay> Payments;
    [XmlElement("cash", typeof(Pay)), XmlElement("card", typeof(Card))] public List<Pay> Refunds;
    public double Big;
    [XmlAnyElement] public XmlElement[] Rest;
  }

  /// Reads a document from standard input, checks it, and writes it back. The argument is a scenario.
  static class XmlPeer {
    static void Check(bool holds, string claim) {
      if (!holds) throw new InvalidDataException(claim);
    }

    static void Contract(Type type, bool preserve, Stream input, XmlWriter output) {
      var read = new DataContractSerializer(type).ReadObject(input);
      var dept = read as Dept;
      var row = read as Row;
      Check(dept == null || (dept.Head == dept.Staff[0] && dept.Staff[1].Dept == dept), "the staff are linked");
      Check(dept == null || (((Mgr)dept.Head).Level == 3 && dept.Tags.Count == 2), "every member is read");
      Check(row == null || (row.Tags == row.SameTags && row.Stock["tea"] == 2 && row.Extra.Equals(7)), "the row is read");
      new DataContractSerializer(type, null, int.MaxValue, false, preserve, null).WriteObject(output, read);
    }

    static void Main(string[] args) {
      var input = Console.OpenStandardInput();
      var settings = new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true };
      using (var output = XmlWriter.Create(Console.OpenStandardOutput(), settings)) {
        if (args[0] != "order") {
          var type = args[0] == "row" ? typeof(Row) : args[0] == "bin" ? typeof(Bin) : typeof(Dept);
          Contract(type, args[0] != "dept", input, output);
          return;
        }
        var serializer = new XmlSerializer(typeof(Order));
        var order = (Order)serializer.Deserialize(input);
        Check(order.Payments[0] is Card && order.Refunds[1] is Card && order.Qty == null, "the types are read");
        Check(order.Options == (Options.Gift | Options.Rush) && order.Rest.Length == 1, "the rest is read");
        serializer.Serialize(output, order);
      }
    }
  }
}
