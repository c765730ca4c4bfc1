namespace PyFlink.Core.Engines.Local;

/// <summary>Where a local run writes.</summary>
/// <param name="Output">Takes what the job prints, and nothing else.</param>
/// <param name="Remark">Takes what the job writes to standard error, and our own remarks.</param>
internal sealed record RunConsole(Action<string> Output, Action<string> Remark);
