using PyFlink.Core.Model.Projects;

namespace PyFlink.Core.Model.Steps;

/// <summary>What every step of a build is given.</summary>
internal sealed record BuildContext(Project Project, Machine Machine, DiagnosticLog Log);
