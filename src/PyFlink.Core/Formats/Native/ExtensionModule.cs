namespace PyFlink.Core.Formats.Native;

/// <summary>What the file name of a compiled Python module states (PEP 3149): <c>_speedups.cpython-311-x86_64-linux-gnu.so</c>.</summary>
/// <param name="Module">The name up to the tag, with its folders.</param>
/// <param name="Python">Major and minor. Null for <c>.abi3.so</c> and a bare <c>.pyd</c>, which any version imports.</param>
/// <param name="Variant">"PyPy", "free-threaded Python" and the like; null for the usual CPython.</param>
/// <param name="Platform">As written: x86_64-linux-gnu, darwin, win_amd64. Null when the name has none.</param>
internal sealed record ExtensionModule(
    string Module,
    Version? Python,
    string? Variant,
    string? Platform
)
{
    /// <summary>Null for any other name, a bare <c>.so</c> included: that may as well be a plain library.</summary>
    public static ExtensionModule? Parse(string name)
    {
        var folder = name[..(name.LastIndexOf('/') + 1)];
        return name[folder.Length..].Split('.') switch
        {
            [var module, "pyd"] => new(folder + module, null, null, null),
            [var module, "abi3", "so"] => new(folder + module, null, null, null),
            [var module, var tag, "so" or "pyd"] => Tagged(folder + module, tag),
            _ => null,
        };
    }

    private static ExtensionModule? Tagged(string module, string tag)
    {
        if (
            tag.StartsWith("pypy", StringComparison.Ordinal)
            || tag.StartsWith("graalpy", StringComparison.Ordinal)
        )
        {
            return new(module, null, tag[0] == 'p' ? "PyPy" : "GraalPy", null);
        }

        var prefix =
            tag.StartsWith("cpython-", StringComparison.Ordinal) ? "cpython-".Length
            : tag.StartsWith("cp", StringComparison.Ordinal) ? "cp".Length
            : tag.Length;
        var parts = tag[prefix..].Split('-', 2);
        var digits = parts[0].TrimEnd('d', 'm', 't', 'u');
        if (digits.Length is not (2 or 3) || digits.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        var flags = parts[0][digits.Length..];
        var variant =
            flags.Contains('t') ? "free-threaded Python"
            : flags.Contains('d') ? "a debug build of Python"
            : null;
        return new(
            module,
            new($"{digits[0]}.{digits[1..]}"),
            variant,
            parts is [_, var platform] ? platform : null
        );
    }
}
