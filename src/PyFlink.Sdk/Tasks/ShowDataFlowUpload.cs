using Microsoft.Build.Framework;
using PyFlink.Core.Model.Results;
using PyFlink.Core.Model.Steps;
using PyFlink.Core.Platforms.OciDataFlow;

namespace PyFlink.Sdk.Tasks;

public sealed class ShowDataFlowUpload : FlinkTask
{
    [Required]
    public ITaskItem Archive { get; set; } = null!;

    public string? Bucket { get; set; }

    protected override bool IsPartOfBuild => false;

    private protected override Task<IEnumerable<IStepResult>> RunAsync(
        BuildContext context,
        CancellationToken cancellation
    )
    {
        var command = DataFlowArchive.UploadCommand(TaskItems.FullPath(Archive), Bucket);
        Show($"Upload the archive, then name it as the application's archive URI:\n  {command}");
        return Task.FromResult<IEnumerable<IStepResult>>([]);
    }
}
