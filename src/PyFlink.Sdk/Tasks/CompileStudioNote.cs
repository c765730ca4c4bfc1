using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Projects;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CompileStudioNote : FlinkTask
{
    protected override string ResultKind => ScalaCompilation.ItemKind;

    private protected override Task<IReadOnlyList<ProjectItem>> RunAsync(BuildContext context, CancellationToken cancellation) =>
        NoteCompilation.RunAsync(context, cancellation);
}
