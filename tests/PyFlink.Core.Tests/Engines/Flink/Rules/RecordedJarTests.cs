using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Rules;
using PyFlink.Core.Tests.Resolution.Maven;

namespace PyFlink.Core.Tests.Engines.Flink.Rules;

/// <summary>
/// Stand-ins for real connectors' jars, with their real entry names, class versions, service files
/// and factories.
/// </summary>
public class RecordedJarTests
{
    private static readonly Dictionary<string, Problem[]> Faults = new()
    {
        ["iceberg"] = [Problems.IncompleteIceberg],
        ["iceberg-java17"] = [Problems.ClassesTooNew, Problems.MissingHadoop],
        ["kafka-msk-iam-java17"] = [Problems.ClassesTooNew],
        ["sql-kafka-msk-iam"] = [Problems.MskIamNotRelocated],
    };

    /// <summary>What each case's jar should be able to serve.</summary>
    private static readonly Dictionary<string, string> Tables = new()
    {
        ["firehose"] = "'connector' = 'firehose', 'format' = 'json'",
        ["jdbc"] =
            "'connector' = 'jdbc', 'url' = 'jdbc:postgresql://db/a', "
            + "'driver' = 'org.postgresql.Driver'",
        ["kafka-flink2"] = "'connector' = 'dynamic-kafka', 'format' = 'avro'",
        ["parquet-hadoop"] = "'connector' = 'filesystem', 'format' = 'parquet'",
        ["sql-kafka-avro"] =
            "'connector' = 'upsert-kafka', 'key.format' = 'csv', 'value.format' = 'avro'",
    };

    public static TheoryData<string> Cases =>
        RealInputs.Cases(() =>
            AllCases.Where(pair => pair.Value!["real_entries"] is not null).Select(pair => pair.Key)
        );

    private static JsonObject AllCases =>
        JsonFile.Read(RealInputs.Shared("data/maven/cases.json")).AsObject();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Real_jars_get_their_true_faults_and_no_others_in_a_build_and_in_its_zip(
        string name
    )
    {
        using var app = new TestApplication();
        var project = app.Project.AddRecorded(AllCases[name]!);
        var faults = Faults.GetValueOrDefault(name, []).Select(problem => problem.Code).ToList();
        project.Items.AddRange(await project.RestoreJarsAsync());
        Assert.Equal(AllCases[name]!["finding"] is not null, (await app.BuildAsync()).HasErrors);

        project.Set("WarningsNotAsErrors", string.Join(';', faults));
        var log = await app.BuildAsync(TestApplication.Table(Tables.GetValueOrDefault(name, "")));
        Assert.True(
            faults.SequenceEqual(log.Reported.Select(each => each.Code)),
            string.Join('\n', log.Reported)
        );

        // A stand-in for MSK's handler does not refer to Kafka as the real one does, so only the
        // build can tell.
        faults.Remove(Problems.MskIamNotRelocated.Code);
        log = new();
        ZipChecks.Run(
            project.Root["app/bin/app.zip"],
            project.Context().Project.Target,
            null,
            log,
            Cancellation
        );
        Assert.True(
            faults.SequenceEqual(log.Reported.Select(each => each.Code)),
            string.Join('\n', log.Reported)
        );
    }
}
