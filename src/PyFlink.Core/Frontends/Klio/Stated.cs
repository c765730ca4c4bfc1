namespace PyFlink.Core.Frontends.Klio;

/// <summary>A value, and the place in the job's files that states it.</summary>
internal sealed record Stated(string Value, Location Location);
