using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Engines.Flink.Applications.Tracing;

internal enum ValueKind
{
    Unknown,

    /// <summary>What came from a module that is neither PyFlink's nor the user's.</summary>
    Foreign,

    /// <summary>What came from PyFlink, such as an environment, a table or a stream.</summary>
    Flink,

    /// <summary>The result or the client of a job that has been started.</summary>
    Job,

    /// <summary>A string or a path. Each part that is not known stands in braces.</summary>
    Text,
    Sequence,

    /// <summary>Its items are pairs.</summary>
    Dictionary,

    /// <summary>An attribute that the user's code does not define. Its text is its name.</summary>
    Member,

    // These are the user's own.
    Module,
    Function,
    Class,
    Instance,
}

/// <summary>What is known of a Python value without running the script.</summary>
internal sealed record Value(ValueKind Kind, string Text = "")
{
    public const string Gap = "{}";

    /// <summary>A script can double a text with every line.</summary>
    private const int LongestText = 100_000;

    public static readonly Value Unknown = new(ValueKind.Unknown);
    public static readonly Value Foreign = new(ValueKind.Foreign);
    public static readonly Value Flink = new(ValueKind.Flink);
    public static readonly Value Job = new(ValueKind.Job);

    /// <summary>Those that a collection surely holds. It may hold more.</summary>
    public List<Value>? Items { get; init; }

    /// <summary>The object whose member or method this is.</summary>
    public Value? Owner { get; init; }

    public PythonStatement? Definition { get; init; }

    /// <summary>The names around a function, or the attributes of a class or instance.</summary>
    public Scope? Scope { get; init; }

    public string TextOrGap => Kind == ValueKind.Text ? Text : Gap;

    /// <summary>What an attribute or the result of a method is, when nothing else tells.</summary>
    public Value Derived =>
        Kind switch
        {
            // Through these, a script reaches any Java object.
            ValueKind.Member when Text is "jvm" or ['_', 'j', ..] => Unknown,
            ValueKind.Member => Owner!.Derived,
            ValueKind.Flink or ValueKind.Foreign => this,
            _ => Unknown,
        };

    public static Value Of(string text) =>
        text.Length > LongestText ? Unknown : new(ValueKind.Text, text);

    public static Value Of(List<Value> items) => new(ValueKind.Sequence) { Items = items };

    public Value Member(string name) =>
        new(ValueKind.Member, name) { Owner = Kind == ValueKind.Member ? Derived : this };
}
