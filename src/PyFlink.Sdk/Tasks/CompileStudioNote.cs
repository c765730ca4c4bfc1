using PyFlink.Core.Frontends.Studio;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;

namespace PyFlink.Sdk.Tasks;

public sealed class CompileStudioNote : FlinkTask
{
    protected override string ResultKind => ScalaNote.Kind;

    private protected override async Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var note = await NoteCompilation.RunAsync(context, cancellation);
        IStepResult?[] results = [note?.Entry, note?.Scala];
        return results.OfType<IStepResult>();
    }
}
