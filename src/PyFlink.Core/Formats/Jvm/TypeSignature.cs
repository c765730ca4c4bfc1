using System.Text;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>Descriptors and generic signatures (JVMS 4.3 and 4.7.9.1), read without recursion.</summary>
internal static class TypeSignature
{
    /// <summary>The text with each class name replaced, or null when it is no descriptor or signature of a class type.</summary>
    public static string? Rename(string text, Func<string, string> rename)
    {
        if (!text.Contains(';'))
        {
            return null;
        }

        StringBuilder? renamed = null;
        int copied = 0,
            depth = 0;
        var inTypeParameters = text[0] == '<';
        for (var at = inTypeParameters ? text.IndexOf(':') : 0; at < text.Length; at++)
        {
            switch (at < 0 ? '\0' : text[at])
            {
                case 'L' when EndOfName(text, at) is > 0 and var end:
                    var name = text[(at + 1)..end];
                    if (rename(name) is var newName && newName != name)
                    {
                        (renamed ??= new(text.Length + 64))
                            .Append(text, copied, at + 1 - copied)
                            .Append(newName);
                        copied = end;
                    }

                    at = end - 1;
                    break;

                // A type variable's name, or an inner class's after its outer class's type arguments.
                case 'T'
                or '.' when EndOfName(text, at) is > 0 and var end:
                    at = end - 1;
                    break;
                case '<':
                    depth++;
                    break;
                case '>' when depth > 0:
                    depth--;
                    break;
                case '>' when inTypeParameters:
                    inTypeParameters = false;
                    break;

                // The next type parameter's name may look like a type, as in <K:Lx;L:Ly;>.
                case ';'
                    when inTypeParameters
                        && depth == 0
                        && text.AsSpan(at + 1) is [not (':' or '>'), ..]:
                    at = text.IndexOf(':', at) is > 0 and var colon ? colon : text.Length;
                    break;
                case ';' or ':' or '[' or '(' or ')' or '*' or '+' or '-' or '^':
                case 'B' or 'C' or 'D' or 'F' or 'I' or 'J' or 'S' or 'V' or 'Z':
                    break;
                default:
                    return null;
            }
        }

        return depth > 0 || inTypeParameters
            ? null
            : renamed?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    private static int EndOfName(string text, int start) =>
        text.AsSpan(start).IndexOfAny(';', '<') is > 0 and var length ? start + length : -1;
}
