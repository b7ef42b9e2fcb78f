using System;
using System.Collections.Generic;
using System.IO;

// What both JSON peers read. Each adds the attributes of its library to the partial classes.
namespace Office {
  public class Employee {
    public string Name;
    public long Badge;
    public DateTime Hired;
    public Employee Boss;
    public List<Employee> Staff;
    public Dictionary<string, Employee> Deputies;
  }

  public abstract partial class Entry {
    public string name;
    public Folder parent;
  }

  public class Folder : Entry {
    public List<Entry> entries;
  }

  public class Link : Entry {
    public Entry target;
  }

  public class Money {
    public int cents;
    public string currency;
  }

  public class Values {
    public DateTimeOffset at;
    public double[] doubles;
    public List<long> longs;
    public string text;
    public string absent;
    public byte[] data;
    public Money price;
    public HashSet<string> tags;
    public List<int> first, second;
    public Dictionary<long, bool> byBadge;
    public Dictionary<bool, string> byFlag, sameFlags;
  }

  public enum State { Open = 1, Paid = 5 }

  [Flags]
  public enum Rights { None = 0, Read = 1, Write = 2, Admin = 4 }

  public partial class Account {
    public decimal Total, Price;
    public DateTime Opened, Day;
    public Rights Mask;
    public Dictionary<State, int> ByState;
    public Account Parent;
  }

  public class Hop {
    public Hop next;
  }

  static class Models {
    public static void Check(bool holds, string claim) {
      if (!holds) throw new InvalidDataException(claim);
    }

    /// Has `read` build a model's graph, and checks its values and which objects are the same.
    public static object Read(string model, Func<Type, object> read) {
      switch (model) {
        case "staff":
          var lead = (Employee)read(typeof(Employee));
          Check(lead.Staff[0] == lead.Staff[1], "the member is there twice");
          Check(lead.Staff[0].Boss == lead, "the member's boss is the lead");
          Check(lead.Deputies["summer"] == lead.Staff[0], "the deputy is the member");
          Check(lead.Badge == 9007199254740993L, "the badge is exact");
          return lead;
        case "tree":
          var root = (Folder)read(typeof(Folder));
          var docs = (Folder)root.entries[0];
          var up = (Link)docs.entries[0];
          Check(docs.parent == root && up.parent == docs && up.target == root, "the tree is linked");
          return root;
        case "values":
          var values = (Values)read(typeof(Values));
          Check(values.at.ToUnixTimeMilliseconds() == 1577934245123L, "the date is the same instant");
          Check(double.IsNaN(values.doubles[0]), "NaN is a number");
          Check(values.first == values.second, "the list is shared");
          Check(values.byFlag == values.sameFlags, "the dictionary is shared");
          values.at = values.at.ToOffset(TimeSpan.FromHours(-7));
          return values;
        case "account":
          var account = (Account)read(typeof(Account));
          Check(account.Total == 1234567890123456.78m, "the total is exact");
          Check(account.Opened.Kind == DateTimeKind.Unspecified, "the time has no zone");
          Check(account.Mask == (Rights.Read | Rights.Admin) && account.Words == account.Mask, "the flags agree");
          Check(account.ByState[State.Paid] == 1 && account.Parent == account, "the key and the parent are read");
          return account;
        case "chain":
          return read(typeof(Hop));
        default:
          throw new ArgumentException(model);
      }
    }
  }
}
