using System.Text;
using System.Text.Json.Nodes;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Tests.Formats.Sources;

public class PythonTokenizerTests
{
    /// <summary>
    /// Prints the tokens of some of Python's own library as JSON, a file a line. An f-string is one
    /// token, with no value.
    /// </summary>
    private const string Judge = """
        import ast, json, pathlib, random, sys, sysconfig, tokenize, warnings
        warnings.simplefilter("ignore")
        files = sorted(pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py"))
        for path in random.Random(1).sample(files, min(len(files), int(sys.argv[1]))):
            try:
                ast.parse(path.read_bytes())
                with tokenize.open(path) as file:
                    tokens = list(tokenize.generate_tokens(file.readline))
            except Exception:
                continue
            rows, depth = [], 0
            for token in tokens:
                kind, text = tokenize.tok_name[token.type], token.string
                if kind == "FSTRING_START" and depth == 0 or kind == "STRING" and depth == 0:
                    try:
                        value = None if "\\N{" in text else ast.literal_eval(text)
                        value = value.decode("latin-1") if isinstance(value, bytes) else value
                        value = value.encode("utf-16-le", "surrogatepass").hex().upper()
                    except Exception:
                        value = None
                    rows.append([f"STRING {token.start[0]}", value])
                elif kind in ("NEWLINE", "INDENT", "DEDENT"):
                    rows.append([kind, None])
                elif kind in ("NAME", "NUMBER", "OP", "COMMENT", "ERRORTOKEN") and depth == 0:
                    rows.append([f"{kind.replace('OP', 'OPERATOR')} {token.start[0]} {text}", None])
                depth += (kind == "FSTRING_START") - (kind == "FSTRING_END")
            if not any(row[0].startswith("ERRORTOKEN") for row in rows):
                print(json.dumps([str(path), rows]))
        """;

    [Theory]
    [InlineData("""'a\n\x41\101\u00e9\U0001F600\q\''""", "a\nAAé😀\\q'")]
    [InlineData("""R'a\n\''""", """a\n\'""")]
    [InlineData("""b'\x41\u0041'""", """A\u0041""")]
    [InlineData("'''a\r\n'b'\\\nc'''", "a\n'b'c")]
    [InlineData("""f'{{a}} {b!r:>{width}} \{c}'""", """{a} {b!r:>{width}} \{c}""")]
    [InlineData("""f"{row["a"]:'^9} {f"{"}"}"}" """, """{row["a"]:'^9} {f"{"}"}"}""")]
    [InlineData("f'{a # }'\n}'", "{a # }'\n}")]
    public void A_string_is_one_token_with_its_value(string source, string value)
    {
        var tokens = PythonTokenizer.Tokenize(source);

        Assert.Equal([TokenKind.String, TokenKind.Newline], tokens.Select(token => token.Kind));
        Assert.Equal(value, tokens[0].Value);
    }

    [Fact]
    public void The_fields_of_an_f_string_are_code()
    {
        var tokens = PythonTokenizer.Tokenize("f'z {z.get(1):{n}d}' f'{{z}}'");

        Assert.Equal(
            "{ z . get ( 1 ) { n } }",
            string.Join(' ', tokens[0].Embedded.Select(token => token.Text))
        );
        Assert.False(tokens[1].IsComputed);
    }

    [Fact]
    public void A_place_in_a_value_knows_its_source_line()
    {
        var token = PythonTokenizer
            .Tokenize("\n  '''\\\na\\nb\nc'''")
            .Single(each => each.Kind == TokenKind.String);

        Assert.Equal((2, 3), (token.Line, token.Column));
        Assert.Equal([3, 3, 4], "abc".Select(letter => token.LineAt(token.Value.IndexOf(letter))));
    }

    [Theory]
    [InlineData("!echo it's (\nx = 1", "!echo it's (")]
    [InlineData("if a:\n    files = %sx ls", "%sx ls")]
    [InlineData("if a: !ls", "!ls")]
    [InlineData("a = (b\n% c) != d % e", null)]
    [InlineData("a = b \\\n% c", null)]
    public void IPython_escapes_are_told_from_operators(string source, string? magic) =>
        Assert.Equal(
            magic,
            PythonTokenizer
                .Tokenize(source)
                .SingleOrDefault(token => token.Kind == TokenKind.Magic)
                ?.Text
        );

    [Theory]
    [InlineData("a = 'b\nc = 1", 1, "never closed")]
    [InlineData("a = 1\nf(b,\nc", 2, "'(' is never closed")]
    [InlineData("a)", 1, "closes nothing")]
    [InlineData("if a:\n    b\n  c", 3, "indentation")]
    [InlineData("a?", 1, "'?'")]
    [InlineData("a\u00A0= 1", 1, "U+00A0")]
    public void What_is_not_Python_is_an_invalid_token(string source, int line, string reason)
    {
        var invalid = Assert.Single(PythonTokenizer.Tokenize(source), token =>
            token.Kind == TokenKind.Invalid
        );

        Assert.Equal(line, invalid.Line);
        Assert.Contains(reason, invalid.Value);
    }

    [Fact]
    public void Statements_know_their_blocks()
    {
        var statements = PythonStatement.Parse(
            """
            try: import a; import b
            except ImportError:
                if lambda: x[1:2]:  # why
                    import c
                match: int = 1
            import d
            """
        );

        Assert.Equal(
            [
                "try",
                "import try",
                "import try",
                "except",
                "if except",
                "import if except",
                "match except",
                "import",
            ],
            statements.Select(each =>
                string.Join(' ', each.Ancestors().Prepend(each).Select(header => header.Keyword))
            )
        );
        Assert.Same(statements[3], statements[0].Next);
    }

    [Theory]
    [InlineData("# -*- coding: latin-1 -*-\n'é'")]
    [InlineData("#!/usr/bin/env python\r\n# vim: set fileencoding=cp1252 :\r\n'é'")]
    public void A_coding_comment_is_honoured(string source) =>
        Assert.Equal(source, PythonFile.Decode(Encoding.Latin1.GetBytes(source), "a.py"));

    [Theory]
    [InlineData("x = 1\n# coding: latin-1\n'é'")]
    [InlineData("\n\n# coding: latin-1\n'é'")]
    public void A_late_coding_comment_is_not(string source) =>
        Expect.Throws(Problems.UnreadableFile, () =>
            PythonFile.Decode(Encoding.Latin1.GetBytes(source), "a.py")
        );

    [Fact]
    public async Task Tokens_agree_with_Pythons_own_on_its_library()
    {
        var output = await Judges.RunAsync("python3", "-c", Judge, $"{Iterations(25, 1_500)}");

        var files = output.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(files);
        foreach (var file in files.Select(line => JsonNode.Parse(line)!))
        {
            var (path, rows) = ((string)file[0]!, file[1]!.AsArray());
            var tokens = PythonTokenizer.Tokenize(PythonFile.Read(path));
            string ValueOf(Token token, int index) =>
                rows.ElementAtOrDefault(index)?[1] is null ? "" : Hex(token.Value);

            Assert.Equal(
                rows.Select(row => $"{path} {row![0]} {row[1]}"),
                tokens.Select((token, index) => $"{path} {Show(token)} {ValueOf(token, index)}")
            );
        }

        static string Hex(string text) =>
            Convert.ToHexString(
                System.Runtime.InteropServices.MemoryMarshal.AsBytes(text.AsSpan())
            );

        static string Show(Token token) =>
            token.Kind.ToString().ToUpperInvariant()
            + token.Kind switch
            {
                TokenKind.Newline or TokenKind.Indent or TokenKind.Dedent => "",
                TokenKind.String => $" {token.Line}",
                _ => $" {token.Line} {token.Text}",
            };
    }

    [Fact]
    public void Any_text_gives_tokens_that_quote_it() =>
        Fuzz.Text(
            [
                Judge,
                "# coding: cp1252\nx = f'{a!r:{b}} {f\"{c}\"}' rb'\\'' '\\N{DASH}\\U0001F600'\n"
                    + "!ls\nif a:\n\tb = 1e-3j \\\n + 0xF",
            ],
            text =>
            {
                var tokens = PythonTokenizer.Tokenize(text);
                Assert.All(tokens, token =>
                    Assert.Equal(text[token.Offset..token.End], token.Text)
                );
                Assert.All(PythonStatement.Parse(tokens), statement =>
                    Assert.NotEmpty(statement.Tokens)
                );
                PythonFile.Decode(Encoding.Latin1.GetBytes(text), "a.py");
            },
            quick: 500,
            thorough: 50_000
        );

    [Fact]
    public void Endless_nesting_does_not_overflow_the_stack() =>
        Assert.All(["f'{", "{a:"], piece =>
            Assert.Contains(
                PythonTokenizer.Tokenize("f'" + string.Concat(Enumerable.Repeat(piece, 20_000))),
                token => token.Kind == TokenKind.Invalid
            )
        );
}
