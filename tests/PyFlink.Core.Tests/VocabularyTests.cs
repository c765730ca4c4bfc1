namespace PyFlink.Core.Tests;

public sealed class VocabularyTests
{
    [Theory]
    [InlineData("<FlinkVerison>2.2</FlinkVerison>", "", "<FlinkVersion>")]
    [InlineData("<PythonPackage>boto3</PythonPackage>", "", "in an ItemGroup")]
    [InlineData("", """<MavenReferences Include="a:b:1" />""", "<MavenReference Include")]
    [InlineData(
        "",
        """<PythonPackage Include="a"><Verison>1</Verison></PythonPackage>""",
        "Write Version."
    )]
    [InlineData("", """<MavenReference Include="a:b:1" Exclude="c:*" />""", "Write Exclusions.")]
    [InlineData("", """<RunOption Include="a" Vaule="b" />""", "Write Value.")]
    public void A_slip_is_reported_at_its_line(string properties, string items, string fix) =>
        Assert.Equal(2, Check(properties, items).Has(Problems.MisspelledName, fix).Location!.Line);

    [Theory]
    [InlineData(
        "<flinkversion>2.2</flinkversion><KafkaVersion>3</KafkaVersion><Version>1</Version>",
        ""
    )]
    [InlineData(
        "<FlinkVersion2>2.2</FlinkVersion2><FlinkVersion>$(FlinkVersion2)</FlinkVersion>",
        ""
    )]
    [InlineData(
        "",
        """<Content Include="*" Exclude="a" CopyToOutputDirectory="Never" /><Relocation Include="a" To="b" Note="why" />"""
    )]
    public void The_users_own_names_are_left_alone(string properties, string items) =>
        Check(properties, items).IsSilent();

    private static DiagnosticLog Check(string properties, string items)
    {
        using var project = new TestProject();
        project.Write(
            "app.flinkproj",
            $"<Project>\n<PropertyGroup>{properties}</PropertyGroup><ItemGroup>{items}</ItemGroup></Project>"
        );
        Vocabulary.ReportSlips(project.Context().Project, project.Log);
        return project.Log;
    }
}
