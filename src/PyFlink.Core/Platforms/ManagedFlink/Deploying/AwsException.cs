namespace PyFlink.Core.Platforms.ManagedFlink.Deploying;

/// <param name="code">The service's name for the error, or null if it was not reached.</param>
internal sealed class AwsException(string operation, string? code, string message)
    : Exception(message)
{
    public string? Code => code;

    public bool IsDenied => code?.StartsWith("AccessDenied", StringComparison.Ordinal) == true;

    public bool IsTransient =>
        code is null or "ThrottlingException" or "ServiceUnavailableException";

    public DiagnosticException ToDiagnostic(string application) =>
        code is "ConcurrentModificationException" or "ResourceInUseException"
            ? Problems.ChangedMeanwhile.Exception(
                null,
                $"{application} was changed or in use while it was being deployed: {Sentence}",
                "That change was not overwritten. Deploy again."
            )
            : Problems.AwsCallFailed.Exception(
                null,
                $"`aws {operation}` failed{(code is null ? "" : $" with {code}")}: {Sentence}",
                Fix
            );

    private string Sentence => Message.TrimEnd('.') + ".";

    private string Fix =>
        code switch
        {
            null =>
                "Check the CLI's credentials and connection with `aws sts get-caller-identity`.",
            "NoSuchBucket" => "Create the bucket, or correct CodeBucket.",
            "ExpiredToken"
            or "ExpiredTokenException"
            or "UnrecognizedClientException"
            or "InvalidAccessKeyId" => "Sign in to AWS again.",
            "InvalidApplicationConfigurationException" =>
                "If no snapshot could be taken, the job is unhealthy: "
                    + "stopping it by force skips the snapshot.",
            _ when IsDenied => "Allow the action to the user or role that deploys.",
            _ => "Correct what it names, and deploy again.",
        };
}
