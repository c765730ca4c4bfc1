using System.Text.RegularExpressions;

namespace PyFlink.Core.Formats.Jvm;

/// <summary>The names in a Java source, outside its comments and literals.</summary>
/// <param name="Declared">Each of its types, as <c>package.Type</c>.</param>
/// <param name="Used">Its dotted names. That of a wildcard import ends in a star.</param>
internal sealed partial record JavaNames(IReadOnlyList<string> Declared, IReadOnlyList<string> Used)
{
    public static JavaNames Read(string source)
    {
        var code = Dot().Replace(CommentOrLiteral().Replace(source, " "), ".");
        var package = Package().Match(code);
        var prefix = package.Success ? package.Groups[1].Value + "." : "";
        var declared = TypeDeclaration()
            .Matches(code)
            .Select(type => prefix + type.Groups[1].Value);
        var used = DottedName().Matches(code, package.Index + package.Length);
        return new([.. declared], [.. used.Select(name => name.Value)]);
    }

    [GeneratedRegex(
        """"
            //[^\r\n]* | /\*.*?\*/
            | """(?:\\.|[^\\])*?""" | "(?:\\.|[^"\\\n])*" | '(?:\\.|[^'\\\n])*'
            """",
        RegexOptions.Singleline | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex CommentOrLiteral();

    [GeneratedRegex(@"(?<!\s)\s*\.\s*")]
    private static partial Regex Dot();

    [GeneratedRegex(@"\bpackage\s+([\w$.]+)")]
    private static partial Regex Package();

    [GeneratedRegex(@"\b(?:class|interface|enum|record)\s+([\w$]+)")]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"(?<![\w$])[\w$]+(?:\.(?:[\w$]+|\*))+")]
    private static partial Regex DottedName();
}
