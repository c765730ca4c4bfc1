using System.Globalization;

namespace PyFlink.Core.Tests.Foundation.Diagnostics;

public sealed class MessageTests
{
    [Theory]
    [InlineData("'https://me:secret@host/simple' is odd.", "'https://****@host/simple' is odd.")]
    [InlineData("HTTP://token@host:8080/a", "HTTP://****@host:8080/a")]
    [InlineData("https://me@example.com:se/cr#et@host/a", "https://****@host/a")]
    [InlineData("git+https://host:8443/a.git@v1", "git+https://host:8443/a.git@v1")]
    [InlineData(
        "a @ https://host/a.whl, oci://bucket@namespace",
        "a @ https://host/a.whl, oci://bucket@namespace"
    )]
    public void No_message_shows_the_password_of_a_url(string cause, string shown) =>
        Assert.Equal(shown, Problems.InvalidSetting.At(null, cause, "").Cause);

    [Fact]
    public async Task A_step_writes_numbers_in_one_way_and_leaves_its_callers_culture_alone()
    {
        var german = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        CultureInfo.CurrentCulture = german;
        var written = "";

        await new DiagnosticLog().GuardAsync(() =>
            Task.Run(() => written = $"{1.5}", Cancellation)
        );

        Assert.Equal("1.5", written);
        Assert.Same(german, CultureInfo.CurrentCulture);
    }
}
