namespace PyFlink.Sdk.Tasks;

/// <summary>Another name of <see cref="ZipFlinkApp"/>, which projects may call.</summary>
public sealed class ZipDataFlowArchive : ZipFlinkApp;
