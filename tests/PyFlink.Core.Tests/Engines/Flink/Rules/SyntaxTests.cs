using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Formats.Sources;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

public sealed class SyntaxTests : IDisposable
{
    private readonly TestApplication _app = new();

    public void Dispose() => _app.Dispose();

    [Theory]
    [InlineData("a = 1\nb = f(a,\nc = 2\n", 2, "'(' is never closed")]
    [InlineData("a = [1,\n  2)\n", 2, "does not match the '[' of line 1")]
    [InlineData("a = 'b\n", 1, "string is never closed")]
    [InlineData("a = 1\n  b = 2\n", 2, "indentation is unexpected")]
    [InlineData("if a:\nb = 2\n", 1, "No indented block")]
    [InlineData("if a:\n    b\n  c\n", 3, "matches no outer block")]
    [InlineData("if a:\n\tb\n        c\n", 3, "tabs and spaces")]
    [InlineData("def f()\n  pass\n", 1, "no colon")]
    [InlineData("if a = 1:\n  pass\n", 1, "'=='")]
    [InlineData("try:\n  a\nb\n", 1, "no 'except'")]
    [InlineData("a\nelse:\n  b\n", 2, "continues no statement")]
    [InlineData("print 'a'\n", 1, "print(...)")]
    [InlineData("a = b +\nc\n", 1, "ends with '+'")]
    [InlineData("!pip install a\n", 1, "notebook")]
    [InlineData("a = \u201Cb\u201D\n", 1, "typographic")]
    [InlineData("a = 0644\n", 1, "zero")]
    public async Task Broken_syntax_is_a_fault(string code, int line, string cause) =>
        (await _app.BuildAsync(code)).Fails(Problems.BrokenSyntax, cause).At("main.py", line);

    [Theory]
    [InlineData("f'{a['b']}'", "1.20", "3.12")]
    [InlineData("f'{\"\\n\".join(a)}'", "1.20", "3.12")]
    [InlineData("f'{a +\n b}'", "1.20", "3.12")]
    [InlineData("f'''{a # why\n}'''", "1.20", "3.12")]
    [InlineData("type Pair = tuple", "1.20", "3.12")]
    [InlineData("def first[T](a): pass", "1.20", "3.12")]
    [InlineData("class Box[T]: pass", "1.20", "3.12")]
    [InlineData("a[*b]", "1.18", "3.11")]
    [InlineData("match a:\n  case [*b]: pass\n  case _: pass", "1.15", "3.10")]
    [InlineData("with (a as b, c as d): pass", "1.15", "3.9")]
    public async Task Newer_syntax_is_a_fault_only_on_an_older_Python(
        string code,
        string flink,
        string python
    )
    {
        (await _app.On(flink).BuildAsync(code))
            .Fails(Problems.NewerSyntax, $"needs Python {python}")
            .At("main.py", 1);
        (await _app.On("2.2").BuildAsync(code)).IsSilent();
    }

    [Theory]
    [InlineData("f'''{a['b']}''' f\"{a['b']:#>{w}}\\n\" f'{d:%H\\'%M}'")]
    [InlineData("match = type = case = 1\nmatch[0]: int = 1\ntype in [1]")]
    [InlineData("if (n := 1if a else 00): pass")]
    [InlineData("if a:\n  \\\n b\n  c")]
    [InlineData("for a in lambda b=1: b: pass\nelse: c = 1,")]
    public async Task Odd_but_valid_code_is_left_alone(string code) =>
        (await _app.On("1.15").BuildAsync(code)).IsSilent();

    [Fact]
    public async Task Only_a_module_that_is_sure_to_be_imported_is_an_error()
    {
        _app.With("tool.py", "if False:\n  a = (");
        (await _app.BuildAsync("import tool")).Fails(Problems.BrokenSyntax).At("tool.py", 2);
        (await _app.BuildAsync("if a:\n  import tool")).Warns(Problems.BrokenSyntax);
        (await _app.BuildAsync("try: import tool\nexcept: pass")).Warns(Problems.BrokenSyntax);
        (await _app.BuildAsync("")).IsSilent();
    }

    [Fact]
    public void The_files_of_a_real_engine_have_no_fault()
    {
        var library = RealInputs.Engines("flink-1.20/lib/python3.11");
        var files = Directory
            .GetFiles(library, "*.py")
            .Concat(
                Directory.GetFiles(
                    $"{library}/site-packages/pyflink",
                    "*.py",
                    SearchOption.AllDirectories
                )
            );
        foreach (var file in files)
        {
            var statements = PythonStatement.Parse(PythonFile.Read(file));
            Assert.True(BrokenSyntax.Find(statements) is null, file);
            Assert.True(NewerSyntax.Find(statements, new(3, 11)) is [], file);
        }
    }
}
