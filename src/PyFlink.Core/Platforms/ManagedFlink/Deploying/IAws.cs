using System.Text.Json.Nodes;
using PyFlink.Core.Platforms.ManagedFlink.Publishing;

namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <summary>
/// One region of AWS. Services and operations have the CLI's names, and a refusal is an
/// <see cref="AwsException"/>.
/// </summary>
internal interface IAws
{
    string Region { get; }

    Task<JsonNode> CallAsync(
        string service,
        string operation,
        JsonObject input,
        CancellationToken cancellation
    );

    /// <returns>The object's version, when the bucket keeps versions.</returns>
    Task<string?> UploadAsync(
        CodeObject code,
        CodeLocation location,
        CancellationToken cancellation
    );
}
