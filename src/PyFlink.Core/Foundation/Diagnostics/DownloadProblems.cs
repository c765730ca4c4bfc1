using static PyFlink.Core.Foundation.Diagnostics.Problems;

namespace PyFlink.Core.Foundation.Diagnostics;

/// <summary>What can go wrong with a download, numbered within one ecosystem's range.</summary>
internal sealed class DownloadProblems(int first, string server, string credentialsHint)
{
    /// <summary>Where this ecosystem's users put a password.</summary>
    public string CredentialsHint => credentialsHint;

    public Problem Unreachable { get; } =
        Error(first, $"A {server} cannot be reached, stalls or keeps failing.");

    public Problem Throttled { get; } =
        Error(first + 1, $"A {server} keeps answering 429, or asks for a long wait.");

    public Problem Unauthorized { get; } =
        Error(first + 2, $"A {server} or its proxy wants credentials, or refuses those given.");

    public Problem ChecksumMismatch { get; } =
        Error(first + 3, $"A file does not match the checksum that its {server} states.");

    public Problem LockedHashMismatch { get; } =
        Error(first + 4, $"A file from a {server} does not match its hash in `flink.lock.json`.");

    public Problem InsecureAddress { get; } =
        Error(first + 5, $"A {server} uses plain HTTP, or a scheme that is not supported.");

    public Problem NotCached { get; } =
        Error(first + 6, $"`FlinkOffline` is set, and a file from a {server} is not in the cache.");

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
