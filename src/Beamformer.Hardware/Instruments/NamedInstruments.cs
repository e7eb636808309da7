using Beamformer.Dsp;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Instruments.Positioning;

namespace Beamformer.Hardware.Instruments;

internal enum InstrumentKind
{
    Analyser,
    PowerMeter,
    Positioner,
}

internal sealed record NamedInstrument(string Name, string Url, InstrumentKind Kind);

/// <summary>
/// The instruments that the configuration and the service's options name. They are the only serial ports that a request can open.
/// </summary>
internal sealed class NamedInstruments
{
    private const int MaxNameLength = 40;

    private NamedInstruments(IReadOnlyList<NamedInstrument> all) => All = all;

    public IReadOnlyList<NamedInstrument> All { get; }

    /// <summary>From the configuration's <c>instruments</c>.</summary>
    public static NamedInstruments Of(IReadOnlyDictionary<string, string>? urls) =>
        new([
            .. (urls?.AsEnumerable() ?? []).Select(entry =>
                InvalidInputException.Within($"instruments.{entry.Key}", () => Checked(entry.Key, entry.Value))
            ),
        ]);

    public static NamedInstrument Checked(string name, string url)
    {
        var isName =
            name.Length is >= 1 and <= MaxNameLength && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');
        Require.That(isName, "", $"an instrument's name has 1 to {MaxNameLength} letters, digits, hyphens or underscores, as in \"vna\".");
        return new NamedInstrument(name, url, KindOf(url));
    }

    /// <summary>Checks the URL too.</summary>
    public static InstrumentKind KindOf(string url)
    {
        if (url.StartsWith($"{PositionerOptions.Scheme}:", StringComparison.OrdinalIgnoreCase))
        {
            _ = new PositionerOptions(url);
            return InstrumentKind.Positioner;
        }

        return Receivers.Create(url).MeasuresPhase ? InstrumentKind.Analyser : InstrumentKind.PowerMeter;
    }

    public static bool IsName(string text) => !text.Contains(':');

    /// <summary>A new one takes the place of an earlier one of its name.</summary>
    public NamedInstruments With(IEnumerable<NamedInstrument> others) => new([.. others.UnionBy(All, instrument => instrument.Name)]);

    /// <summary>A URL as it is, or the one that has this name.</summary>
    public string UrlOf(string text)
    {
        if (!IsName(text))
        {
            return text;
        }

        var advice =
            All.Count == 0 ? "write a URL, like pna://HOST or rotctld://HOST." : Spelling.Suggest(text, All.Select(named => named.Name));
        return All.FirstOrDefault(named => named.Name == text)?.Url
            ?? throw new InvalidInputException("", $"{Spelling.Quoted(text)} is neither a URL nor the name of an instrument; {advice}");
    }

    /// <summary>A named serial instrument may be given with other options, but not as another kind.</summary>
    public void RequireAllowed(string receiverUrl)
    {
        var url = Receivers.Parse(receiverUrl);
        var receivers = All.Where(named => named.Kind != InstrumentKind.Positioner);
        Require.That(
            url.Device is null || receivers.Any(named => Receivers.Parse(named.Url).Name == url.Name),
            "",
            "a request cannot open a serial port of its own choosing; name it under \"instruments\" in the configuration, "
                + $"or start the service with --instrument vna={url.Name}."
        );
    }
}
