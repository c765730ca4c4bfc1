using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;

namespace PyFlink.Testing;

/// <summary>A <see cref="FakeAws"/> in the wire protocols, for the real AWS CLI.</summary>
internal static class FakeAwsServer
{
    public static Task<LoopbackServer> ServeAsync(this FakeAws aws) =>
        LoopbackServer.StartAsync(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
            var target = http.Request.Headers["X-Amz-Target"].ToString();
            var isS3 = target.Length == 0;
            try
            {
                var answer = isS3
                    ? await S3Async(aws, http, body.ToArray())
                    : await JsonApiAsync(aws, target, body.ToArray());
                await http.Response.WriteAsync(answer);
            }
            catch (AwsException refusal)
            {
                http.Response.StatusCode = StatusCodes.Status400BadRequest;
                await http.Response.WriteAsync(isS3 ? AsXml(refusal) : AsJson(refusal));
            }
        });

    /// <summary>
    /// An environment in which the judges' CLI knows only this server, dummy credentials, and no
    /// file of the user's.
    /// </summary>
    public static Dictionary<string, string> AwsVariables(
        this LoopbackServer server,
        string emptyFolder
    )
    {
        var current = Judges.Command("aws").Machine;
        return new(
            current.Variables.Where(variable =>
                !variable.Key.StartsWith("AWS_", StringComparison.Ordinal)
                && !variable.Key.EndsWith("_proxy", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            ["AWS_ENDPOINT_URL"] = server.Url.AbsoluteUri.TrimEnd('/'),
            ["AWS_ACCESS_KEY_ID"] = "dummy",
            ["AWS_SECRET_ACCESS_KEY"] = "dummy",
            ["AWS_EC2_METADATA_DISABLED"] = "true",
            ["AWS_MAX_ATTEMPTS"] = "1",
            ["AWS_CONFIG_FILE"] = Path.Combine(emptyFolder, "aws-config"),
            ["AWS_SHARED_CREDENTIALS_FILE"] = Path.Combine(emptyFolder, "aws-credentials"),
        };
    }

    private static async Task<string> JsonApiAsync(FakeAws aws, string target, byte[] body)
    {
        var parts = target.Split('.');
        var operation = JsonNamingPolicy.KebabCaseLower.ConvertName(parts[1]);
        var input = JsonNode.Parse(body)!.AsObject();
        var answer = await aws.CallAsync(parts[0], operation, input, CancellationToken.None);
        return answer.ToJsonString();
    }

    private static string AsJson(AwsException refusal) =>
        new JsonObject { ["__type"] = refusal.Code, ["Message"] = refusal.Message }.ToJsonString();

    private static string AsXml(AwsException refusal) =>
        $"<Error><Code>{refusal.Code}</Code><Message>{refusal.Message}</Message></Error>";

    private static async Task<string> S3Async(FakeAws aws, HttpContext http, byte[] body)
    {
        var path = http.Request.Path.Value!.Split('/', 3);
        if (HttpMethods.IsPut(http.Request.Method))
        {
            http.Response.Headers["x-amz-version-id"] = aws.Put(
                path[1],
                path[2],
                body,
                http.Request.Headers["x-amz-checksum-sha256"].ToString()
            );
            return "";
        }

        var answer = await aws.CallAsync(
            "s3api",
            "get-bucket-location",
            new() { ["Bucket"] = path[1] },
            http.RequestAborted
        );
        return $"<LocationConstraint>{answer.Text("LocationConstraint")}</LocationConstraint>";
    }
}
