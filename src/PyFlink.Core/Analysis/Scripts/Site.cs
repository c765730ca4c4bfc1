using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Analysis.Scripts;

/// <summary>Whether a piece of code runs when the application is deployed.</summary>
internal enum Reach
{
    Never,
    Maybe,
    Surely,
}

/// <summary>A place in one of the application's scripts.</summary>
/// <param name="Statement">Null in a SQL file.</param>
internal sealed record Site(Script Script, PythonStatement? Statement, int Line, int Column = 0)
{
    public Reach Reach => Script.ReachOf(Statement);

    public bool MayRun => Reach != Reach.Never;

    public Location Location => new(Script.Path, Line, Column);
}

internal static class Reaches
{
    public static Reach AtMost(this Reach reach, Reach limit) => reach < limit ? reach : limit;
}
