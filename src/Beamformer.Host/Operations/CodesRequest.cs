using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Operations;

internal sealed record ElementCodes(int Element, int PhaseCode, int AttenuationCode);

/// <summary>Codes to latch as they are. Elements that are not listed are made safe.</summary>
/// <param name="Elements">The elements to drive.</param>
/// <param name="Path">Transmit or receive.</param>
/// <param name="IfSequence">
/// Refuses the request unless this is still the latest frame, so that a script cannot undo someone's "safe".
/// </param>
/// <param name="FrequencyHz">Where they are checked against the keep-out zones. By default, all over the array's band.</param>
internal sealed record CodesRequest(
    IReadOnlyList<ElementCodes> Elements,
    SignalPath Path = SignalPath.Transmit,
    long? IfSequence = null,
    double? FrequencyHz = null
)
{
    public FrequencyBand BandOn(ArraySetup setup)
    {
        if (FrequencyHz is not { } frequencyHz)
        {
            return setup.File.Band;
        }

        CommandValidation.CheckFrequency(frequencyHz, setup.Array, "frequencyHz");
        return new FrequencyBand(frequencyHz, frequencyHz);
    }

    public ChannelCodes[] ToCodes(BeamSolver solver)
    {
        var codes = solver.Channels.Select(channel => channel.SafeCodes).ToArray();
        var seen = new HashSet<int>();
        foreach (var (index, (element, phaseCode, attenuationCode)) in Elements.Index())
        {
            var place = $"elements[{index}]";
            var channel = solver.Channels[Require.InRange(element, 0, codes.Length - 1, $"{place}.element")];
            Require.That(seen.Add(element), $"{place}.element", $"element {element} is listed twice; keep one.");
            Require.That(
                !solver.Array.Disabled.Contains(element) || attenuationCode == channel.SafeCodes.AttenuationCode,
                place,
                $"element {element} is disabled; enable it, or leave it out."
            );
            codes[element] = new ChannelCodes(
                Require.InRange(phaseCode, 0, channel.Phase.Count - 1, $"{place}.phaseCode"),
                Require.InRange(attenuationCode, 0, channel.Attenuation.Count - 1, $"{place}.attenuationCode")
            );
        }

        return codes;
    }

    public IEnumerable<string> WarningsFor(ArraySetup setup)
    {
        if (setup.StandingNulls.Count > 0)
        {
            yield return "Bare codes do not get the standing nulls.";
        }

        if (!setup.Solver.HasAttenuators && Elements.Count < setup.Array.Count)
        {
            yield return "The array has no attenuators, so the elements that are not listed radiate too, at full drive and with phase code 0.";
        }
    }
}
