namespace PyFlink.Core.Foundation.Downloads;

/// <summary>Says how far one large download has come, a line for each quarter.</summary>
internal sealed class DownloadProgress(Action<string> say)
{
    private long _quarters;

    public void Report(long received, long total)
    {
        var quarters = received * 4 / total;
        if (quarters > _quarters)
        {
            _quarters = quarters;
            say($"  {quarters * 25}% of {Wording.FileSize(total)}");
        }
    }
}
