using System.IO.Hashing;
using System.Text;

namespace PyFlink.Core.Foundation.Files;

/// <summary>
/// A quick hash of a sequence of texts, the same on every machine. It detects change; it does not
/// prove identity.
/// </summary>
internal sealed class Fingerprint
{
    private readonly XxHash128 _hash = new();

    public Fingerprint Add(params IEnumerable<string?> texts)
    {
        foreach (var text in texts)
        {
            // The terminator is never part of UTF-8, so ("ab", "c") differs from ("a", "bc").
            _hash.Append(Encoding.UTF8.GetBytes(text ?? ""));
            _hash.Append([0xFF]);
        }

        return this;
    }

    public override string ToString() => Convert.ToHexStringLower(_hash.GetCurrentHash());
}
