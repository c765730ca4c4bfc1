using PyFlink.Core.Analysis.Rules;
using PyFlink.Core.Engines.Flink.Applications;

namespace PyFlink.Core.Platforms.ManagedFlink.Rules;

/// <summary>No secret goes into a zip that anyone with access to the bucket can read.</summary>
internal sealed class SecretRule : IRule<Application>
{
    public void Check(Application application)
    {
        foreach (var file in application.OwnFiles.FindAll(file => !ClassPath.IsJar(file)))
        {
            application.Cancellation.ThrowIfCancellationRequested();
            if (Secret.In(application.Detach(file)) is not { } secret)
            {
                continue;
            }

            var warning = Problems.SecretInZip.At(
                new(Application.PathOf(file), secret.Line),
                $"{secret.What} is about to ship in the zip.",
                "Leave it out. Give the application's role the access, "
                    + "or have the job read the secret from Secrets Manager."
            );
            var map = file == application.Entry ? application.EntryMap : null;
            application.Log.Report(map?.Translate(warning) ?? warning);
        }
    }
}
