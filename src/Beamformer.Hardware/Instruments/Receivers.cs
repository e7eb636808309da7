using Beamformer.Hardware.Instruments.Scpi;
using Beamformer.Hardware.Instruments.Serial;

namespace Beamformer.Hardware.Instruments;

/// <summary>Receivers by URL. A bad URL throws <see cref="Dsp.InvalidInputException"/>.</summary>
internal static class Receivers
{
    private static readonly Dictionary<string, (int? Port, Func<InstrumentUrl, Receiver> Create)> Kinds = new()
    {
        ["pna"] = (5025, url => new PnaAnalyser(url)),
        ["ena"] = (5025, url => new EnaAnalyser(url)),
        ["znb"] = (5025, url => new ZnbAnalyser(url)),
        ["librevna"] = (19542, url => new LibreVnaAnalyser(url)),
        ["power"] = (5025, url => new CustomReceiver(url)),
        ["scpi"] = (5025, url => new CustomReceiver(url)),
        ["nanovna2"] = (null, url => new NanoVnaV2(url)),
        ["litevna"] = (null, url => new NanoVnaV2(url)),
        ["nanovna"] = (null, url => new NanoVnaH(url)),
        ["tinysa"] = (null, url => new TinySa(url)),
    };

    private static readonly Dictionary<string, int?> DefaultPorts = Kinds.ToDictionary(kind => kind.Key, kind => kind.Value.Port);

    /// <summary>The receiver, not yet connected.</summary>
    public static Receiver Create(string text)
    {
        var url = Parse(text);
        return Kinds[url.Scheme].Create(url);
    }

    public static InstrumentUrl Parse(string text) => new(text, DefaultPorts);
}
