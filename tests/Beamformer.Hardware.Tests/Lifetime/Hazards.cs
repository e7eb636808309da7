using Beamformer.Dsp.Quantization;
using Beamformer.Hardware.Emulation;
using Beamformer.Hardware.Emulation.Chips;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Tests.Lifetime;

/// <summary>Looks at the emulated chips each time that one may have moved, down to a single clock, and notes what must never be.</summary>
internal sealed class Hazards
{
    public const string OpenAttenuator = "an attenuator opened without a beam";
    public const string StrayState = "a chip took a state that nobody asked for";
    public const string WrongBias = "an amplifier was enabled with a wrong bias";
    public const string EnabledUnasked = "RF enable rose without a beam";

    private const double BiasToleranceV = 0.02;

    private readonly Wiring _wiring;
    private readonly Simulator _chips;
    private readonly Lock _gate = new();
    private readonly SortedSet<string> _seen = [];
    private readonly HashSet<string> _enabledLinks = [];
    private readonly HashSet<int> _adar1000Elements;
    private ChannelCodes[] _before;
    private ChannelCodes[]? _beam;

    public Hazards(Wiring wiring, Simulator chips)
    {
        (_wiring, _chips, _before) = (wiring, chips, chips.Codes());
        _adar1000Elements =
        [
            .. wiring
                .Links.SelectMany(link => link.Layouts)
                .Where(layout => layout.Parts[0].Name == "adar1000")
                .SelectMany(layout => layout.Elements),
        ];
        chips.Changed += Look;
    }

    public string[] Seen
    {
        get
        {
            lock (_gate)
            {
                return [.. _seen];
            }
        }
    }

    /// <summary>Lets the chips move to a beam while it is being sent. At all other times they may only move towards safe.</summary>
    public void During(ChannelCodes[] beam, Action send)
    {
        Volatile.Write(ref _beam, beam);
        try
        {
            send();
        }
        finally
        {
            Volatile.Write(ref _beam, null);
        }
    }

    public void Forget()
    {
        lock (_gate)
        {
            _seen.Clear();
        }
    }

    private static bool IsAt(double? volts, double wantedV) => Math.Abs((volts ?? 0) - wantedV) < BiasToleranceV;

    /// <summary>An amplifier may be biased on only while its chip's switch register chooses its path.</summary>
    private static bool IsBiasRight(Adar1000Chip chip, Adar1000Settings board)
    {
        var paths = chip.Read(0x031) & 0x62;
        var isPaRight =
            board.PaBias is not { } pa
            || Enumerable.Range(0, 4).All(channel => IsAt(chip.PaBiasV(channel), paths == 0x42 ? pa.OnV : pa.OffV));
        var isLnaRight = board.LnaBias is not { } lna || IsAt(chip.LnaBiasV(), paths == 0x20 ? lna.OnV : lna.OffV);
        return isPaRight && isLnaRight;
    }

    private void Look()
    {
        lock (_gate)
        {
            var beam = Volatile.Read(ref _beam);
            LookAtCodes(beam);
            foreach (var link in _wiring.Links)
            {
                LookAtAmplifiers(link, beam);
            }
        }
    }

    private void LookAtCodes(ChannelCodes[]? beam)
    {
        var now = _chips.Codes();
        for (var element = 0; element < now.Length; element++)
        {
            var (safe, (phase, loss)) = (_wiring.SafeCodes[element], now[element]);
            var asked = beam?[element] ?? safe;
            var isLossRight = loss == _before[element].AttenuationCode || loss == safe.AttenuationCode || loss == asked.AttenuationCode;
            var isPhaseRight = phase == _before[element].PhaseCode || phase == safe.PhaseCode || phase == asked.PhaseCode;

            // An ADAR1000 channel that is off has no phase to speak of.
            var isOff = loss == safe.AttenuationCode && _adar1000Elements.Contains(element);
            NoteIf(!isLossRight && beam is null, OpenAttenuator);
            NoteIf((!isLossRight && beam is not null) || !(isPhaseRight || isOff), StrayState);
        }

        _before = now;
    }

    private void LookAtAmplifiers(LinkWiring link, ChannelCodes[]? beam)
    {
        var bus = _chips.BusOf(link.Name);
        if (link.Settings.RfEnablePin is { } pin)
        {
            if (!bus.IsHigh(pin))
            {
                _enabledLinks.Remove(link.Name);
                return;
            }

            NoteIf(_enabledLinks.Add(link.Name) && beam is null, EnabledUnasked);
        }

        foreach (var layout in link.Layouts)
        {
            if (layout.Settings.Adar1000 is { } board && bus.BankAt(layout.Select) is EmulatedAdar1000Bank bank)
            {
                NoteIf(!bank.Chips.All(chip => IsBiasRight(chip, board)), WrongBias);
            }
        }
    }

    private void NoteIf(bool happened, string hazard)
    {
        if (happened)
        {
            _seen.Add(hazard);
        }
    }
}
