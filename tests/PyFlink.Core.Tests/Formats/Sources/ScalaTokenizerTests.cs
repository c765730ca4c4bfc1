using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Tests.Formats.Sources;

public class ScalaTokenizerTests
{
    [Theory]
    [InlineData("\"a\\\"\\u0041\\n\"", "a\"A\n")]
    [InlineData("\"\"\"a\\n\"\"\"\"", "a\\n\"")]
    [InlineData("s\"$$a $b ${c(\"}\")}\"", "$$a $b ${c(\"}\")}")]
    public void A_string_is_one_token_with_its_value(string source, string value) =>
        Assert.Equal(value, Assert.Single(ScalaTokenizer.Tokenize(source)).Value);

    [Fact]
    public void Characters_symbols_and_nested_comments_are_told_apart() =>
        Assert.Equal(
            [
                "'\"'",
                "'time",
                "'\\''",
                "/* /* a */ b */",
                "`c d`",
                "=>",
                "// e",
                "1",
                ".",
                "toShort",
            ],
            ScalaTokenizer
                .Tokenize("'\"' 'time '\\'' /* /* a */ b */ `c d` =>// e\n1.toShort")
                .Select(token => token.Text)
        );

    [Theory]
    [InlineData("a; b\nc", 3)]
    [InlineData("a\n  .b(\nc\n) +\nd", 1)]
    [InlineData("if (a)\n  b\nelse\n  c\nd", 2)]
    [InlineData("@a(1)\nclass B\n  extends C\n{\n}\nval d =\n  1", 2)]
    [InlineData("import a._\ndo { b }\nwhile (c)\nd", 3)]
    [InlineData("\"\"\"a\nb\"\"\" c\nd", 2)]
    public void Statements_end_where_the_language_ends_them(string source, int count) =>
        Assert.Equal(count, ScalaStatement.Split(ScalaTokenizer.Tokenize(source)).Count);

    [Fact]
    public void Any_text_gives_tokens_that_quote_it() =>
        Fuzz.Text(
            [
                "val a = s\"${b(s\"$c\")}\" + \"\"\"d\"\"\" /* /* e */ */ + 'f' + 'g\n"
                    + "if (`h`) 1.0 else \"\\u0041\" // i",
            ],
            text =>
            {
                var tokens = ScalaTokenizer.Tokenize(text);
                Assert.All(tokens, token =>
                    Assert.Equal(text[token.Offset..token.End], token.Text)
                );
                Assert.All(ScalaStatement.Split(tokens), statement =>
                    Assert.NotEmpty(statement.Tokens)
                );
            }
        );
}
