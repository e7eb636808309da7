namespace Beamformer.Hardware.Instruments;

/// <summary>Receivers by URL. A bad URL throws <see cref="Dsp.InvalidInputException"/>.</summary>
internal static class Receivers
{
    private static readonly Dictionary<string, int> DefaultPorts = new()
    {
        ["pna"] = 5025,
        ["ena"] = 5025,
        ["znb"] = 5025,
        ["librevna"] = 19542,
        ["power"] = 5025,
    };

    public static async Task<IReceiver> ConnectAsync(string url, CancellationToken cancellation)
    {
        var receiver = Create(url);
        try
        {
            await receiver.ConnectAsync(cancellation);
            return receiver;
        }
        catch
        {
            receiver.Dispose();
            throw;
        }
    }

    public static void Validate(string url) => Create(url).Dispose();

    public static bool MeasuresPhase(string url)
    {
        using var receiver = Create(url);
        return receiver.MeasuresPhase;
    }

    private static ScpiReceiver Create(string text)
    {
        var url = new InstrumentUrl(text, DefaultPorts);
        return url.Scheme switch
        {
            "pna" => new PnaAnalyser(url),
            "ena" => new EnaAnalyser(url),
            "znb" => new ZnbAnalyser(url),
            "librevna" => new LibreVnaAnalyser(url),
            _ => new PowerMeter(url),
        };
    }
}
