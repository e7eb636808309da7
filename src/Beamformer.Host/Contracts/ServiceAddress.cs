namespace Beamformer.Host.Contracts;

/// <summary>What the service and its command line must agree on before the first request.</summary>
internal static class ServiceAddress
{
    public const string DefaultUrl = "http://127.0.0.1:5270";

    /// <summary>By this the journal tells the command line from other clients.</summary>
    public const string CommandLineUserAgent = "beamformer-cli";
}
