namespace PyFlink.Core.Formats.Native;

/// <summary>
/// What the file name of a compiled Python module states (PEP 3149):
/// <c>_speedups.cpython-311-x86_64-linux-gnu.so</c>.
/// </summary>
/// <param name="Module">The name up to the tag, with its folders.</param>
/// <param name="Python">Null for <c>.abi3.so</c> and a bare <c>.pyd</c>, which suit any.</param>
/// <param name="Variant">"PyPy", "free-threaded Python" and so on; null for plain CPython.</param>
/// <param name="Platform">As written, if it is: x86_64-linux-gnu, darwin, win_amd64.</param>
internal sealed record ExtensionModule(
    string Module,
    Version? Python,
    string? Variant,
    string? Platform
)
{
    /// <summary>Null for any other name. A bare <c>.so</c> may be a plain library.</summary>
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
        bool Starts(string prefix) => tag.StartsWith(prefix, StringComparison.Ordinal);

        if (Starts("pypy") || Starts("graalpy"))
        {
            return new(module, null, Starts("pypy") ? "PyPy" : "GraalPy", null);
        }

        if (!Starts("cp"))
        {
            return null;
        }

        var prefix = Starts("cpython-") ? "cpython-" : "cp";
        var parts = tag[prefix.Length..].Split('-', 2);
        var digits = parts[0].TrimEnd('d', 'm', 't', 'u');
        if (digits.Length is not (2 or 3) || digits.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return null;
        }

        var python = new Version($"{digits[0]}.{digits[1..]}");
        var variant = VariantOf(abiFlags: parts[0][digits.Length..]);
        return new(module, python, variant, Platform: parts.ElementAtOrDefault(1));
    }

    private static string? VariantOf(string abiFlags)
    {
        if (abiFlags.Contains('t'))
        {
            return "free-threaded Python";
        }

        return abiFlags.Contains('d') ? "a debug build of Python" : null;
    }
}
