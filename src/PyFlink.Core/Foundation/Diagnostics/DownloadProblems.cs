namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>What can go wrong with a download, numbered within one ecosystem's range.</summary>
internal sealed class DownloadProblems(int first, string server, string credentialsHint)
{
    /// <summary>Where this ecosystem's users put a password.</summary>
    public string CredentialsHint => credentialsHint;

    public Problem Unreachable { get; } =
        new(first, Severity.Error, $"A {server} cannot be reached, stalls or keeps failing.");

    public Problem Throttled { get; } =
        new(first + 1, Severity.Error, $"A {server} keeps answering 429, or asks for a long wait.");

    public Problem Unauthorized { get; } =
        new(
            first + 2,
            Severity.Error,
            $"A {server} or its proxy wants credentials, or refuses those given."
        );

    public Problem ChecksumMismatch { get; } =
        new(
            first + 3,
            Severity.Error,
            $"A file does not match the checksum that its {server} states."
        );

    public Problem LockedHashMismatch { get; } =
        new(
            first + 4,
            Severity.Error,
            $"A file from a {server} does not match its hash in `flink.lock.json`."
        );

    public Problem InsecureAddress { get; } =
        new(
            first + 5,
            Severity.Error,
            $"A {server} uses plain HTTP, or a scheme that is not supported."
        );

    public Problem NotCached { get; } =
        new(
            first + 6,
            Severity.Error,
            $"`FlinkOffline` is set, and a file from a {server} is not in the cache."
        );

    public IEnumerable<Problem> All =>
        [
            Unreachable,
            Throttled,
            Unauthorized,
            ChecksumMismatch,
            LockedHashMismatch,
            InsecureAddress,
            NotCached,
        ];
}
