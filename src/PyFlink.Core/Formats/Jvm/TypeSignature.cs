using System.Text;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>Descriptors and signatures (JVMS 4.3, 4.7.9.1), read without recursion.</summary>
internal static class TypeSignature
{
    /// <summary>The text with its class names replaced. Null when it is no such text.</summary>
    public static string? Rename(string text, Func<string, string> rename)
    {
        if (!text.Contains(';'))
        {
            return null;
        }

        StringBuilder? renamed = null;
        var copied = 0;
        var depth = 0;
        var inTypeParameters = text[0] == '<';
        for (var at = inTypeParameters ? text.IndexOf(':') : 0; at < text.Length; at++)
        {
            switch (at < 0 ? '\0' : text[at])
            {
                case 'L':
                    var end = EndOfName(text, at);
                    if (end < 0)
                    {
                        return null;
                    }

                    var name = text[(at + 1)..end];
                    var newName = rename(name);
                    if (newName != name)
                    {
                        renamed ??= new(text.Length + 64);
                        renamed.Append(text, copied, at + 1 - copied).Append(newName);
                        copied = end;
                    }

                    at = end - 1;
                    break;

                // A type variable's name, or an inner class's after its outer's type arguments.
                case 'T'
                or '.':
                    at = EndOfName(text, at) - 1;
                    if (at < 0)
                    {
                        return null;
                    }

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
                case ';' when inTypeParameters && depth == 0 && StartsName(text, at + 1):
                    var colon = text.IndexOf(':', at);
                    at = colon < 0 ? text.Length : colon;
                    break;
                case ';' or ':' or '[' or '(' or ')' or '*' or '+' or '-' or '^':
                case 'B' or 'C' or 'D' or 'F' or 'I' or 'J' or 'S' or 'V' or 'Z':
                    break;
                default:
                    return null;
            }
        }

        if (depth > 0 || inTypeParameters)
        {
            return null;
        }

        return renamed?.Append(text, copied, text.Length - copied).ToString() ?? text;
    }

    private static bool StartsName(string text, int at) =>
        at < text.Length && text[at] is not (':' or '>');

    private static int EndOfName(string text, int start)
    {
        var length = text.AsSpan(start).IndexOfAny(';', '<');
        return length > 0 ? start + length : -1;
    }
}
