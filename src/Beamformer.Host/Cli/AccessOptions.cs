using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Configuration;
using Beamformer.Host.Contracts;
using Beamformer.Host.Http;

namespace Beamformer.Host.Cli;

/// <summary>The options that say where HTTP listens, and who may use it.</summary>
internal sealed class AccessOptions
{
    private const int MinTokenLength = 8;

    private readonly Option<string> _urls = Verb.Text(
        "--urls",
        "URLS",
        $"Where to listen, separated by semicolons. By default {ServiceAddress.DefaultUrl}; port 0 takes a free one."
    );
    private readonly Option<string> _token = Verb.Text(
        "--token",
        "TOKEN",
        $"What clients must present; needed off loopback. By default ${AccessPolicy.TokenVariable}."
    );
    private readonly Option<string> _tokenFile = Verb.Text(
        "--token-file",
        "FILE",
        "Read the token from a file, where other users cannot see it."
    );
    private readonly Option<string> _hostNames = Verb.Text(
        "--allow-host",
        "NAMES",
        "Host names that the service answers to, beside localhost and IP addresses."
    );
    private readonly Option<string> _certificate = Verb.Text("--certificate", "FILE.pem", "The certificate for an https address.");
    private readonly Option<string> _key = Verb.Text("--certificate-key", "FILE.pem", "Its private key, if that is in a file of its own.");

    public AccessOptions(Command command) =>
        Array.ForEach([_urls, _token, _tokenFile, _hostNames, _certificate, _key], command.Options.Add);

    /// <summary>A token must fit in a header as it is.</summary>
    public static string? Checked(string? token, string place)
    {
        Require.That(
            token is null || (token.Length >= MinTokenLength && token.All(c => c is > ' ' and <= '~')),
            place,
            $"a token needs at least {MinTokenLength} ASCII characters and no blank; make one with: openssl rand -hex 16"
        );
        return token;
    }

    public static string? TokenInEnvironment() =>
        Checked(
            Environment.GetEnvironmentVariable(AccessPolicy.TokenVariable) is { Length: > 0 } token ? token : null,
            AccessPolicy.TokenVariable
        );

    public (Uri[] Urls, AccessPolicy Policy) Read(ParseResult parsed, Terminal terminal)
    {
        Uri[] urls = [.. (parsed.GetValue(_urls) ?? ServiceAddress.DefaultUrl).Split(';', StringSplitOptions.TrimEntries).Select(ParseUrl)];
        Require.That(parsed.GetValue(_token) is null || parsed.GetValue(_tokenFile) is null, _tokenFile.Name, "give the token once.");
        var token = parsed.GetValue(_tokenFile) is { } path
            ? Checked(UserFiles.ReadText(path, Limits.MaxJsonBytes).Trim(), path)
            : Checked(parsed.GetValue(_token), _token.Name) ?? TokenInEnvironment();
        var open = Array.FindAll(urls, url => !url.IsLoopback);
        Require.That(
            token is not null || open.Length == 0,
            _urls.Name,
            $"{open.FirstOrDefault()} can be reached from other machines, and this service keys a transmitter; give a token with --token-file or ${AccessPolicy.TokenVariable}."
        );
        terminal.Warn(
            open.Where(url => url.Scheme == Uri.UriSchemeHttp)
                .Select(url => $"On {url} the token crosses the network in the clear. Use https with --certificate.")
        );

        var certificatePath = parsed.GetValue(_certificate);
        Require.That(
            urls.Any(url => url.Scheme == Uri.UriSchemeHttps) == certificatePath is not null,
            _certificate.Name,
            "an https address and a certificate go together; give both, or neither."
        );
        return (
            urls,
            new AccessPolicy
            {
                Token = token,
                HostNames =
                [
                    .. parsed.GetValue(_hostNames)?.Split(',', StringSplitOptions.TrimEntries) ?? [],
                    .. open.Length == 0 ? [] : new[] { Dns.GetHostName() },
                ],
                Certificate = certificatePath is null ? null : LoadCertificate(certificatePath, parsed.GetValue(_key) ?? certificatePath),
            }
        );
    }

    private static X509Certificate2 LoadCertificate(string path, string keyPath)
    {
        try
        {
            // Windows can serve only a key that has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPem(UserFiles.ReadText(path), UserFiles.ReadText(keyPath));
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            throw new InvalidInputException(
                path,
                $"this is not a PEM certificate with its unencrypted key; check --certificate-key. {error.Message}"
            );
        }
    }

    private Uri ParseUrl(string text)
    {
        // The web server would take any other host name to mean every interface.
        var valid =
            Uri.TryCreate(text.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0"), UriKind.Absolute, out var url)
            && url.Scheme is "http" or "https"
            && url.PathAndQuery == "/"
            && (url.Host == "localhost" || IPAddress.TryParse(url.Host, out _));
        Require.That(
            valid,
            _urls.Name,
            $"{Spelling.Quoted(text)} is not an address to listen on; write it like {ServiceAddress.DefaultUrl}, with an IP address or localhost."
        );
        return url!.Host == "localhost" && url.Port == 0 ? new Uri($"{url.Scheme}://127.0.0.1:0") : url;
    }
}
