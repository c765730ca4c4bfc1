using System.Buffers;
using PyFlink.Core.Formats.Jvm;
using PyFlink.Core.Formats.Zip;

namespace PyFlink.Core.Packaging.Shading.Relocating;

/// <summary>
/// Relocates classes on all cores, a little ahead of the writer, and hands them over in the plan's
/// order. So memory is bounded, and neither the bytes nor the diagnostics depend on the number of
/// cores.
/// </summary>
internal sealed class RelocationPipeline : IDisposable
{
    private const long BatchBytes = 1 << 20;

    private static readonly int BatchesAhead = Math.Min(Environment.ProcessorCount, 8) * 3;

    private readonly ClassRelocator _classes;
    private readonly DiagnosticLog _log;
    private readonly CancellationTokenSource _stop;
    private readonly Queue<List<PlacedEntry>> _waiting;
    private readonly Queue<Task<Batch>> _running = [];
    private readonly HashSet<InputJar> _reported = [];
    private Batch _current = new([], []);
    private int _taken;

    /// <param name="jars">Each jar's entries, as <see cref="Next"/> will take them.</param>
    public RelocationPipeline(
        List<List<PlacedEntry>> jars,
        Relocator relocator,
        DiagnosticLog log,
        CancellationToken cancellation
    )
    {
        _classes = new(relocator);
        _log = log;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _waiting = relocator.Rules.Count == 0 ? [] : new(jars.SelectMany(Batches));
    }

    /// <summary>The next entry's new content, or null when its bytes stay as they are.</summary>
    public ZipPayload? Next()
    {
        if (_taken == _current.Payloads.Length)
        {
            while (_running.Count < BatchesAhead && _waiting.TryDequeue(out var entries))
            {
                _running.Enqueue(Task.Run(() => Relocate(entries)));
            }

            if (!_running.TryDequeue(out var next))
            {
                return null;
            }

            _current = next.GetAwaiter().GetResult();
            _taken = 0;
            _current.Damaged.ForEach(ReportOncePerJar);
        }

        return _current.Payloads[_taken++];
    }

    /// <summary>After a failure, no worker may still be reading when the jars are closed.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        foreach (Task batch in _running)
        {
            batch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        _stop.Dispose();
    }

    private static IEnumerable<List<PlacedEntry>> Batches(List<PlacedEntry> entries)
    {
        long size = 0;
        var start = 0;
        for (var end = 1; end <= entries.Count; end++)
        {
            var last = entries[end - 1];
            size += ClassFile.IsClassEntry(last.Name) ? last.Entry.Size : 0;
            if (size >= BatchBytes || end == entries.Count)
            {
                yield return entries[start..end];
                start = end;
                size = 0;
            }
        }
    }

    private Batch Relocate(List<PlacedEntry> entries)
    {
        var batch = new Batch(new ZipPayload[entries.Count], []);
        using var reader = entries[0].Jar.Reader.Fork();
        for (var i = 0; i < entries.Count; i++)
        {
            _stop.Token.ThrowIfCancellationRequested();
            var entry = entries[i];
            if (!ClassFile.IsClassEntry(entry.Name))
            {
                continue;
            }

            var content = reader.ReadPooled(entry.Entry);
            try
            {
                batch.Payloads[i] = _classes.Relocate(content) is { } changed
                    ? ZipPayload.Deflate(changed)
                    : null;
            }
            catch (InvalidDataException exception)
            {
                batch.Damaged.Add(new(entry, exception.Message));
            }
            catch (OverflowException exception)
            {
                throw Problems.ClassTooLarge.Exception(
                    entry.Jar.Input.Location,
                    $"'{entry.Entry.Name}' of {entry.Jar.Input.Name} cannot be relocated: "
                        + $"{exception.Message}.",
                    "Choose a shorter To, set Strings=\"false\", "
                        + "or leave the class out with a JarFilter."
                );
            }

            ArrayPool<byte>.Shared.Return(content.Array!);
        }

        return batch;
    }

    private void ReportOncePerJar(Damage damage)
    {
        var (_, jar, entry) = damage.Class;
        if (_reported.Add(jar))
        {
            _log.Report(
                Problems.UnreadableClass.At(
                    jar.Input.Location,
                    $"'{entry.Name}' of {jar.Input.Name} mentions a relocated name but is copied "
                        + $"as it is, because {damage.Reason}.",
                    "If the application needs it, get a sound copy of the jar. "
                        + "Otherwise leave it out with a JarFilter."
                )
            );
        }
    }

    private sealed record Batch(ZipPayload?[] Payloads, List<Damage> Damaged);

    private sealed record Damage(PlacedEntry Class, string Reason);
}
