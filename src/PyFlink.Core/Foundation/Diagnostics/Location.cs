namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>A place in a user's file. Lines and columns count from 1; 0 means unknown.</summary>
internal sealed record Location(string File, int Line = 0, int Column = 0)
{
    public override string ToString() =>
        (Line, Column) switch
        {
            (0, _) => File,
            (_, 0) => $"{File}({Line})",
            _ => $"{File}({Line},{Column})",
        };
}
