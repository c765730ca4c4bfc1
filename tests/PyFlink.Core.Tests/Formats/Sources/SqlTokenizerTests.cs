using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Tests.Formats.Sources;

public class SqlTokenizerTests
{
    [Theory]
    [InlineData("a;;b;", "a", "b")]
    [InlineData("SET a=file:///b; c", "SET a=file:///b", "c")]
    [InlineData("a ';''; \\'; b", "a ';''; \\'", "b")]
    [InlineData("a `;``'`; \";\"", "a `;``'`", "\";\"")]
    [InlineData("-- it's; one\na /* ;' */ b -- ;\n; // c;", "a /* ;' */ b")]
    [InlineData(
        "a /*+ OPTIONS('k'=';') */; b */* ; */ c",
        "a /*+ OPTIONS('k'=';') */",
        "b */* ; */ c"
    )]
    public void Only_a_bare_semicolon_splits(string script, params string[] statements) =>
        Assert.Equal(statements, SqlStatement.Split(script).Select(statement => statement.Text));

    [Fact]
    public void Tokens_have_values_and_places() =>
        Assert.Equal(
            [
                "Name with 1:1",
                "Operator ( 1:6",
                "String it's 2:2",
                "Operator <> 2:9",
                "QuotedName a`b 3:1",
                "Number 1.5e3 3:8",
            ],
            SqlTokenizer
                .Tokenize("with (\r\n 'it''s'<>\r`a``b` 1.5e3")
                .Select(each => $"{each.Kind} {each.Value} {each.Line}:{each.Column}")
        );

    [Theory]
    [InlineData("a 'b; c")]
    [InlineData("a /* b; c")]
    public void What_never_ends_is_an_invalid_token(string script) =>
        Assert.Equal(TokenKind.Invalid, Assert.Single(SqlStatement.Split(script)).Tokens[^1].Kind);

    [Fact]
    public void Any_text_gives_statements_that_quote_it() =>
        Fuzz.Text(
            [
                "CREATE TABLE `t` (a INT) WITH ('k' = 'v;'); -- c\n"
                    + "INSERT /*+ h */ INTO t /* c */ SELECT 1.0e1, \"x\";",
            ],
            text =>
                Assert.All(SqlStatement.Split(text), statement =>
                    Assert.Contains(statement.Text, text, StringComparison.Ordinal)
                )
        );
}
