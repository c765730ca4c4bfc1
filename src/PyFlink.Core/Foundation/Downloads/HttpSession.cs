using System.Collections.Concurrent;
using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;

namespace PyFlink.Core.Foundation.Downloads;

/// <summary>
/// Sends one request: chooses the proxy and the credentials, follows redirects, and turns a refusal
/// into a diagnostic.
/// </summary>
internal sealed class HttpSession(Machine machine, DownloadProblems problems, TimeSpan timeLimit)
    : IDisposable
{
    private const int MaximumRedirects = 10;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    private readonly ConcurrentDictionary<string, Lazy<HttpMessageInvoker>> _clients = new();
    private readonly ConcurrentDictionary<string, Task> _pauses = new();
    private readonly Lazy<Netrc> _netrc = new(() => new(machine));

    /// <summary>A success or "not modified", with its body unread. Null for "not found".</summary>
    public async Task<HttpResponseMessage?> GetAsync(
        Download download,
        Action<HttpRequestHeaders>? addHeaders,
        CancellationToken cancellation
    )
    {
        var url = download.Url;
        for (var redirects = 0; redirects <= MaximumRedirects; redirects++)
        {
            RequireSecure(url, download);
            var pause = _pauses.GetValueOrDefault(url.Authority, Task.CompletedTask);
            await pause.WaitAsync(cancellation);
            var credentials = CredentialsFor(url, download);
            var request = NewRequest(url, download, credentials);
            addHeaders?.Invoke(request.Headers);

            var client = ClientFor(download.Proxy ?? ProxyVariables.ProxyFor(url, machine));
            var response = await WatchAsync(
                download,
                token => client.SendAsync(request, token),
                cancellation
            );
            if (response.IsSuccessStatusCode || response.StatusCode == HttpStatusCode.NotModified)
            {
                return response;
            }

            using (response)
            {
                if (response.StatusCode is HttpStatusCode.NotFound or HttpStatusCode.Gone)
                {
                    return null;
                }

                url = RedirectTarget(response, url)
                    ?? throw Refusal(response, url, download, credentials is not null);
            }
        }

        throw problems.Unreachable.Exception(
            download.Location,
            $"{download} redirects more than {MaximumRedirects} times.",
            "Check the address."
        );
    }

    /// <summary>Awaits one step on the network, for no longer than the time-out.</summary>
    public async Task<T> WatchAsync<T>(
        Download download,
        Func<CancellationToken, Task<T>> step,
        CancellationToken cancellation
    )
    {
        const string Fix = "Check the address, your network and your proxy, and try again.";
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(timeLimit);
        try
        {
            return await step(timeout.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            var cause = $"{download} sent nothing for {timeLimit.TotalSeconds} s.";
            var fix = Fix + " FlinkDownloadTimeout sets the seconds.";
            var stalled = problems.Unreachable.At(download.Location, cause, fix);
            throw new TransientFault(stalled) { Attempts = 3 };
        }
        catch (HttpRequestException exception)
            when (exception.StatusCode == HttpStatusCode.ProxyAuthenticationRequired)
        {
            throw ProxyRefusal(download);
        }
        catch (HttpRequestException exception)
            when (exception.InnerException is AuthenticationException untrusted)
        {
            throw problems.Unreachable.Exception(
                download.Location,
                $"{download} has no secure connection: {untrusted.Message.TrimEnd('.')}.",
                "If your company has its own certificate authority, "
                    + "add it to this machine's trust store."
            );
        }
        catch (Exception exception) when (IsNetworkFault(exception))
        {
            cancellation.ThrowIfCancellationRequested();
            var reason = exception.GetBaseException().Message.TrimEnd('.');
            var cause = $"{download} could not be fetched: {reason}.";
            var failed = problems.Unreachable.At(download.Location, cause, Fix);
            var error = (exception as HttpRequestException)?.HttpRequestError;
            var isAbsent =
                error is HttpRequestError.NameResolutionError or HttpRequestError.ConnectionError;
            throw new TransientFault(failed) { Attempts = isAbsent ? 3 : 5 };
        }
    }

    public void Dispose() => _clients.Values.ToList().ForEach(client => client.Value.Dispose());

    private static bool IsNetworkFault(Exception exception) =>
        exception is HttpRequestException or IOException
        || exception is InvalidDataException or NotSupportedException;

    private static Uri? RedirectTarget(HttpResponseMessage response, Uri url)
    {
        var isRedirect = (int)response.StatusCode is >= 300 and < 400;
        var location = isRedirect ? response.Headers.Location : null;
        return location is not null && Uri.TryCreate(url, location, out var target) ? target : null;
    }

    private Credentials? CredentialsFor(Uri url, Download download)
    {
        Credentials?[] candidates =
        [
            Credentials.InUrl(url),
            Credentials.InUrl(download.Url),
            download.Credentials,
            _netrc.Value.For(url),
        ];
        return candidates.FirstOrDefault(each => each?.IsFor(url) == true);
    }

    private HttpRequestMessage NewRequest(Uri url, Download download, Credentials? credentials)
    {
        var request = new HttpRequestMessage(HttpMethod.Get, Address.Requested(url));
        request.Version = HttpVersion.Version20;
        request.Headers.UserAgent.Add(new(Product.Name, Product.Version));
        request.Headers.TryAddWithoutValidation("Accept", download.Accept ?? "*/*");
        foreach (var (name, value) in credentials?.Headers ?? new Dictionary<string, string>())
        {
            request.Headers.Remove(name);
            var text = value.Trim();
            if (text.Any(char.IsControl) || !request.Headers.TryAddWithoutValidation(name, text))
            {
                throw problems.Unauthorized.Exception(
                    download.Location,
                    $"The header '{name}' for {url.Host} cannot be sent.",
                    "Give it a plain name and a value of one line."
                );
            }
        }

        return request;
    }

    private HttpMessageInvoker ClientFor(Uri? proxy) =>
        _clients.GetOrAdd(proxy?.AbsoluteUri ?? "", _ => new(() => NewClient(proxy))).Value;

    private static HttpMessageInvoker NewClient(Uri? proxy)
    {
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = proxy is not null,
        };
        if (proxy is not null)
        {
            var login = Credentials.LoginIn(proxy) is var (user, password)
                ? new NetworkCredential(user, password)
                : CredentialCache.DefaultCredentials;
            handler.Proxy = new WebProxy(Address.Bare(proxy)) { Credentials = login };
        }

        return new(handler);
    }

    private void RequireSecure(Uri url, Download download)
    {
        if (url.Scheme is not ("http" or "https"))
        {
            throw problems.InsecureAddress.Exception(
                download.Location,
                $"{Address.Shown(url)} cannot be fetched: '{url.Scheme}' is not supported there.",
                "Use an https address or a folder."
            );
        }

        if (url.Scheme == "http" && !url.IsLoopback && !download.AllowInsecure)
        {
            throw problems.InsecureAddress.Exception(
                download.Location,
                $"{Address.Shown(url)} uses plain HTTP, so anyone on the way can change the file.",
                "Use https, or set "
                    + "<FlinkAllowInsecureConnections>true</FlinkAllowInsecureConnections>."
            );
        }
    }

    private Exception Refusal(
        HttpResponseMessage response,
        Uri url,
        Download download,
        bool sentCredentials
    )
    {
        var status = (int)response.StatusCode;
        var cause = $"{Address.Shown(url)} answered {status} {response.ReasonPhrase}".TrimEnd();
        var location = download.Location;
        switch (status)
        {
            case 407:
                return ProxyRefusal(download);
            case 401 or 403 when sentCredentials:
                return problems.Unauthorized.Exception(
                    location,
                    cause + " to the credentials given.",
                    "Check them: a token may have expired."
                );
            case 401 or 403:
                return problems.Unauthorized.Exception(
                    location,
                    cause + ".",
                    problems.CredentialsHint
                );
            case not (408 or 429 or >= 500):
                return problems.Unreachable.Exception(location, cause + ".", "Check the address.");
        }

        var problem = status == 429 ? problems.Throttled : problems.Unreachable;
        var fix =
            status == 429
                ? "Try again later. On CI, keep FlinkCachePath between runs, or use a mirror."
                : "The server is failing: try again later.";
        var wait = RetryAfter(response.Headers);
        if (wait > LongestWait)
        {
            cause += $", and asks for a wait of {wait.Value.TotalSeconds:0} s.";
            return problem.Exception(location, cause, fix);
        }

        if (wait is not null)
        {
            // The wait is asked of this machine, not of one request.
            _pauses[url.Authority] = Task.Delay(wait.Value);
        }

        return new TransientFault(problem.At(location, cause + ".", fix)) { RetryAfter = wait };
    }

    /// <summary>RFC 9110, 10.2.3: seconds or a date. Null unless that is in the future.</summary>
    private static TimeSpan? RetryAfter(HttpResponseHeaders headers)
    {
        var asked = headers.RetryAfter;
        var wait = asked?.Delta ?? asked?.Date - (headers.Date ?? DateTimeOffset.UtcNow);
        return wait > TimeSpan.Zero ? wait : null;
    }

    private DiagnosticException ProxyRefusal(Download download) =>
        problems.Unauthorized.Exception(
            download.Location,
            $"The proxy answered 407 for {download}.",
            "Give it a user and password: in HTTPS_PROXY, or in the <proxy> of settings.xml."
        );
}
