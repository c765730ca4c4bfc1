using System.Text;
using System.Text.Json.Nodes;
using PyFlink.Core.Frontends.Studio.Analysis;
using PyFlink.Core.Frontends.Studio.Generation;
using PyFlink.Core.Frontends.Studio.Notes;

namespace PyFlink.Core.Tests.Frontends.Studio;

public class NoteReaderTests
{
    [Theory]
    [InlineData("%flink.ssql\nx", "flink", Language.Sql)]
    [InlineData("\n  %ssql x", "flink", Language.Sql)]
    [InlineData("%FLINK.IPYFLINK x", "spark", Language.Python)]
    [InlineData("%pyflink(a=b)x", "flink", Language.Python)]
    [InlineData("x", "flink", Language.Scala)]
    [InlineData("%flink\r\nx  \r\n", "flink", Language.Scala)]
    [InlineData("%md x", "spark", Language.Markdown)]
    [InlineData("x", "spark", Language.Other)]
    [InlineData("%ssql x", "spark", Language.Other)]
    [InlineData("%flink-cmd x", "flink", Language.Other)]
    internal void The_directive_and_the_default_group_choose_the_interpreter(
        string text,
        string group,
        Language language
    )
    {
        var parsed = ParagraphText.Parse(text, group);

        Assert.Equal((language, "x"), (parsed.Language, parsed.Body));
    }

    [Theory]
    [InlineData("( a = 1 , b=<h1>{1}</h1>,bare)", "a=1|b=<h1>{1}</h1>|bare=bare")]
    [InlineData("""(a="x,y=(z)",b=\)\t!)""", "a=x,y=(z)|b=)\t!")]
    [InlineData("()", "")]
    [InlineData(" (a=1)", "")]
    public void Local_properties_are_read_as_Zeppelin_reads_them(
        string properties,
        string expected
    ) =>
        Assert.Equal(
            expected,
            string.Join(
                '|',
                ParagraphText
                    .Parse("%flink" + properties, "flink")
                    .Properties.Select(pair => $"{pair.Key}={pair.Value}")
            )
        );

    [Theory]
    [InlineData("(a=1=2)", "second '='")]
    [InlineData("(bare,a=1)", "key=value")]
    [InlineData("(a=1", "never closed")]
    [InlineData("(a=\\", "backslash")]
    public void Malformed_properties_are_reported(string properties, string cause) =>
        NoteCheck.Of("%flink.ssql" + properties).Has(Problems.InvalidDirective, cause);

    [Theory]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16", "\uFEFF")]
    [InlineData("utf-16BE", "")]
    public void A_note_is_read_however_it_was_saved(string encoding, string mark)
    {
        using var folder = new TempFolder();
        var json = """
            { "paragraphs": [
              { "text": null, "$$hashKey": "object:1", "results": { "a": 1, "a": "\ud800" } },
              null,
              { "title": " Caf\u00e9\nmenu ",
                "text": "\r\n%ssql\r\n\r\nSET a\u003d\u0027b\u0027", "config": { "enabled": "False" } },
              { "config": null } ] }
            """.ReplaceLineEndings("\r\n");

        var note = Note.Read(
            folder.Write("é #%;/note.json", Encoding.GetEncoding(encoding).GetBytes(mark + json))
        );

        var third = note.Paragraphs[2];
        Assert.Equal(("SET a='b'", false, 5), (third.Body, third.Enabled, third.Location.Line));
        Assert.Equal("paragraph 3 (Café menu), line 4", third.At(1).Description);
        Assert.All(note.Paragraphs, paragraph => Assert.True(paragraph.IsSkipped));
    }

    [Theory]
    [InlineData("[]", 6001, "no list of paragraphs")]
    [InlineData("""{ "cells": [] }""", 6001, "Jupyter")]
    [InlineData("""{ "paragraphs": [{ "text": 1 }] }""", 6001, "Paragraph 1")]
    [InlineData("""{ "paragraphs": [{ "text": "\ud800" }] }""", 1005, "damaged")]
    [InlineData("", 1005, "not valid JSON")]
    [InlineData("{\n<<<<<<< HEAD\n}", 1005, "merge-conflict")]
    public void What_is_no_note_is_refused(string json, int code, string cause) =>
        Expect.Throws(
            Problems.All().Single(problem => problem.Number == code),
            () => NoteCheck.OfJson(json),
            cause
        );

    [Fact]
    public void A_note_from_the_REST_API_is_unwrapped() =>
        NoteCheck
            .OfJson(
                TestNote.Text(
                    new JsonObject
                    {
                        ["status"] = "OK",
                        ["body"] = TestNote.Json(TestNote.Tables, TestNote.Insert),
                    }
                )
            )
            .IsSilent();

    [Fact]
    public void Limits_are_refused()
    {
        Expect.Throws(
            Problems.LimitExceeded,
            () => NoteCheck.Of(new string?[NoteReader.MaximumParagraphs + 1]),
            "paragraphs"
        );
        Expect.Throws(
            Problems.LimitExceeded,
            () => NoteCheck.Of(new string('x', NoteReader.MaximumParagraphLength + 1)),
            "paragraph 1"
        );
        NoteCheck
            .Of(new string('(', 201) + new string(')', 201))
            .Has(Problems.ParagraphSyntax, "200 deep");
    }

    [Fact]
    public void Any_file_ends_in_a_verdict() =>
        Fuzz.Text(
            [TestNote.Of(TestNote.Tables, null, "%md a", "%pyflink(a=\"b\")\nz.show(1)")],
            json => NoteCheck.OfJson(json),
            quick: 300,
            thorough: 20_000
        );

    [Fact]
    public void Any_paragraph_ends_in_a_verdict_and_in_code() =>
        Fuzz.Text(
            [
                "%ssql(type=update)\nSET 'a'='b'; RESET; USE CATALOG c; ALTER TABLE a "
                    + "RENAME TO b; DROP VIEW v; CREATE TABLE t LIKE u;",
                "%ssql EXECUTE STATEMENT SET BEGIN INSERT INTO c.b WITH w (a) AS (SELECT "
                    + "${x}) SELECT * FROM w, TABLE(f(TABLE t)); END",
                "%pyflink\nfrom __future__ import a\nasync def f(z, *b):\n"
                    + "  for x in y: t = st_env.execute_sql(s=f'INSERT {z[0]}')\n"
                    + "z['a'] = f(lambda: 1)",
                "import a.{B => C, _}\nval f = new C()\nstenv.registerFunction(\"f\", f)",
                "@a case class O(a: Int)\nval (s, z) = senv.fromElements(O('a', 'b))\n"
                    + " .map { case O(x) => s\"${x}$y\" } /* /* */ */\n"
                    + "def g(d: DataStream[O]) = d.map(_.a)",
            ],
            text =>
            {
                var json = TestNote.Of(text, text);
                var failed = NoteCheck
                    .OfJson(json)
                    .Reported.Any(diagnostic =>
                        diagnostic is { Severity: Severity.Error, IsCheck: false }
                    );
                var note = new ParsedNote(NoteReader.Parse(json, "note.zpln"));
                var code =
                    !failed && note.JavaFunctions is null
                        ? ScalaProgram.Generate(note, _ => true)
                        : PythonScript.Generate(note);
                Assert.Equal(code.Text.Count('\n'), code.Map.Lines.Count);
            },
            quick: 400,
            thorough: 30_000
        );
}
