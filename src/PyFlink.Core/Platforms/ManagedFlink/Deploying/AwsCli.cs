using System.Text.Json;
using System.Text.Json.Nodes;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// AWS through its CLI, version 1 or 2, so that profiles, single sign-on and proxies work as the
/// user has set them up.
/// </summary>
internal sealed class AwsCli(ChildProcess command, string region) : IAws
{
    public string Region => region;

    public static async Task<AwsCli> FindAsync(
        BuildContext context,
        string? region,
        CancellationToken cancellation
    )
    {
        var (project, machine, _) = context;
        var program = machine.FindProgram("aws")
            ?? throw Problems.MissingProgram.Exception(
                null,
                "Deploying needs the AWS CLI, and there is no 'aws' on the PATH.",
                "Install it from https://aws.amazon.com/cli/."
            );
        var profile = project[DeployProperties.AwsProfile].Text;
        string[] options = profile is null ? [] : [$"--profile={profile}"];
        var command = new ChildProcess(machine, program, options)
        {
            Variables = new Dictionary<string, string?>
            {
                ["AWS_PAGER"] = "",
                ["AWS_CLI_AUTO_PROMPT"] = "off",
                ["AWS_CLI_OUTPUT_ENCODING"] = "utf-8",
                ["PYTHONIOENCODING"] = "utf-8",
            },
        };
        region ??= machine.Variable("AWS_REGION") ?? machine.Variable("AWS_DEFAULT_REGION");
        region ??= await ConfiguredRegionAsync(command, project, cancellation);
        return new(command, region);
    }

    public async Task<JsonNode> CallAsync(
        string service,
        string operation,
        JsonObject input,
        CancellationToken cancellation
    )
    {
        using var scratch = new ScratchFolder();
        return await RunAsync(scratch, [service, operation], input, cancellation);
    }

    public async Task<string?> UploadAsync(
        CodeObject code,
        CodeLocation location,
        CancellationToken cancellation
    )
    {
        // The CLI would expand $NAME and %NAME% in the zip's own path.
        using var scratch = new ScratchFolder();
        File.Copy(code.Path, scratch["code"]);

        // With it, S3 refuses a zip that was rebuilt since it was named.
        var checksum = Convert.ToBase64String(Convert.FromHexString(code.Sha256));
        var input = new JsonObject
        {
            ["Bucket"] = location.Bucket,
            ["Key"] = location.Key,
            ["ChecksumSHA256"] = checksum,
        };
        string[] call = ["s3api", "put-object", "--body", scratch["code"]];
        var answer = await RunAsync(scratch, call, input, cancellation);
        return answer.Text("VersionId");
    }

    /// <summary>Reads "An error occurred (Code) when calling the X operation: Message".</summary>
    public static AwsException Failure(string operation, string errors)
    {
        var text = errors.Trim();
        var rest = text.Split("An error occurred (", 2).ElementAtOrDefault(1);
        if (rest?.Split(')', 2) is [var code, var detail])
        {
            return new(operation, code, detail.Split(": ", 2)[^1]);
        }

        return new(operation, null, text.Length > 0 ? text : "It printed nothing.");
    }

    private static async Task<string> ConfiguredRegionAsync(
        ChildProcess command,
        Project project,
        CancellationToken cancellation
    )
    {
        string[] arguments = ["configure", "get", "region", .. command.Arguments];
        var result = await (command with { Arguments = arguments }).RunAsync(cancellation);
        var region = result.Output.Trim();
        return result.ExitCode == 0 && region.Length > 0
            ? region
            : throw Problems.MissingDeploySetting.Exception(
                project.Location,
                $"No region is set. {result.Errors.Trim()}".TrimEnd(),
                "Set AwsRegion in the project, pass --region, or run `aws configure`."
            );
    }

    private async Task<JsonNode> RunAsync(
        ScratchFolder scratch,
        string[] call,
        JsonObject input,
        CancellationToken cancellation
    )
    {
        // In an ASCII file, values pass no shell or code page, and show in no list of processes.
        await File.WriteAllTextAsync(scratch["input.json"], input.ToJsonString(), cancellation);
        string[] arguments =
        [
            .. call,
            "--cli-input-json",
            "file://" + scratch["input.json"],
            $"--region={region}",
            "--output=json",
            .. command.Arguments,
        ];
        var result = await (command with { Arguments = arguments }).RunAsync(cancellation);

        // Ctrl+C reaches the CLI too, and that is no failure of AWS.
        cancellation.ThrowIfCancellationRequested();
        if (result.ExitCode != 0)
        {
            throw Failure(call[1], result.Errors);
        }

        try
        {
            var isSilent = string.IsNullOrWhiteSpace(result.Output);
            return JsonNode.Parse(isSilent ? "{}" : result.Output) ?? new JsonObject();
        }
        catch (JsonException)
        {
            throw new AwsException(call[1], null, "What it printed is not JSON.");
        }
    }
}
