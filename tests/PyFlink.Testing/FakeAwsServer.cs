using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;
using PyFlink.Core.Platforms.ManagedFlink.Deploying;

namespace PyFlink.Testing;

/// <summary>A <see cref="FakeAws"/> in the wire protocols, on loopback, for the real AWS CLI.</summary>
internal static class FakeAwsServer
{
    public static Task<LoopbackServer> ServeAsync(this FakeAws aws) =>
        LoopbackServer.StartAsync(async http =>
        {
            using var body = new MemoryStream();
            await http.Request.Body.CopyToAsync(body, http.RequestAborted);
            var target = http.Request.Headers["X-Amz-Target"].ToString();
            try
            {
                await http.Response.WriteAsync(
                    target.Split('.') is [var service, var operation]
                        ? (
                            await aws.CallAsync(
                                service,
                                JsonNamingPolicy.KebabCaseLower.ConvertName(operation),
                                JsonNode.Parse(body.ToArray())!.AsObject(),
                                http.RequestAborted
                            )
                        ).ToJsonString()
                        : await S3Async(aws, http, body.ToArray())
                );
            }
            catch (AwsException refusal)
            {
                http.Response.StatusCode = StatusCodes.Status400BadRequest;
                await http.Response.WriteAsync(
                    target.Length > 0
                        ? new JsonObject
                        {
                            ["__type"] = refusal.Code,
                            ["Message"] = refusal.Message,
                        }.ToJsonString()
                        : $"<Error><Code>{refusal.Code}</Code><Message>{refusal.Message}</Message></Error>"
                );
            }
        });

    /// <summary>An environment in which the judges' CLI knows only this server, dummy credentials, and no file of the user's.</summary>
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
