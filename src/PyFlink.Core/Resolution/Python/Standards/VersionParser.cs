using System.Globalization;
using System.Text;

namespace PyFlink.Core.Resolution.Python.Standards;

/// <summary>The grammar of PEP 440's appendix B.</summary>
internal sealed class VersionParser(string text)
{
    private const int MaximumLength = 256;

    private static readonly string[] Separators = [".", "-", "_"];
    private static readonly string[] Phases =
    [
        "alpha",
        "a",
        "beta",
        "b",
        "preview",
        "pre",
        "rc",
        "c",
    ];
    private static readonly string[] PostWords = ["post", "rev", "r"];
    private static readonly string[] DevWords = ["dev"];

    private readonly Scanner _scanner = new(text.Trim().ToLowerInvariant());

    public PackageVersion? Read()
    {
        _scanner.Take("v");
        if (text.Length > MaximumLength || !Ascii.IsValid(text.Trim()) || Number() is not { } first)
        {
            return null;
        }

        var second = NumberAfter("!");
        List<long> release = [second ?? first];
        while (NumberAfter(".") is { } part)
        {
            release.Add(part);
        }

        var phaseNumber = Suffix(Phases, out var phase);
        var version = new PackageVersion([.. release])
        {
            Epoch = second is null ? 0 : first,
            Phase = phase switch
            {
                null => null,
                ['a' or 'b', ..] => phase[..1],
                _ => "rc",
            },
            PhaseNumber = phaseNumber ?? 0,
            Post = NumberAfter("-") ?? Suffix(PostWords, out _),
            Dev = Suffix(DevWords, out _),
            Local = _scanner.Take("+")
                ? Array.ConvertAll(
                    _scanner.TakeWhile(PackageName.IsNameCharacter).Split('.', '-', '_'),
                    Unpadded
                )
                : [],
        };
        return _scanner.AtEnd && !version.Local.Contains("") ? version : null;
    }

    private static string Unpadded(string part) =>
        part.Length > 0 && !part.AsSpan().ContainsAnyExceptInRange('0', '9')
            ? part.TrimStart('0').PadLeft(1, '0')
            : part;

    /// <summary>A number too large for 64 bits is left unread, which makes the version invalid.</summary>
    private long? Number() => NumberAfter("");

    private long? NumberAfter(string prefix)
    {
        var start = _scanner.Position;
        if (
            _scanner.Take(prefix)
            && long.TryParse(
                _scanner.TakeWhile(char.IsAsciiDigit),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var number
            )
        )
        {
            return number;
        }

        _scanner.Position = start;
        return null;
    }

    /// <summary>A word and a number, each after an optional separator. The number defaults to zero.</summary>
    private long? Suffix(string[] words, out string? word)
    {
        var start = _scanner.Position;
        word = null;
        if (!_scanner.AtEnd)
        {
            _scanner.TakeAny(Separators);
            word = _scanner.TakeAny(words);
        }

        if (word is null)
        {
            _scanner.Position = start;
            return null;
        }

        _scanner.TakeAny(Separators);
        return Number() ?? 0;
    }
}
