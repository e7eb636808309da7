using System.Collections.Concurrent;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>Makes <see cref="PolarizationChoice"/>'s choice for each step of a command that names none. One thread may use it at a time.</summary>
/// <param name="array">The antennas.</param>
/// <param name="everywhere">By frequency, the hand that is best in every direction, if one is. A solver's steerers share it.</param>
internal sealed class StepPolarization(AntennaArray array, ConcurrentDictionary<double, Polarization?> everywhere)
{
    private const int MostFrequencies = 4096;

    // Circular elements win by 2 dB more than they need to, so a choice that is the same at all of these is the same between them.
    private static readonly Direction[] AllRound = GeodesicSphere.Directions(3);

    private readonly double[] _powers = new double[PolarizationChoice.Count];
    private readonly int[] _live = [.. array.LiveElements];

    /// <summary>With <paramref name="isWorthPlanning"/>, it looks once for a hand that is best in every direction.</summary>
    public Polarization For(Draft draft, bool isWorthPlanning)
    {
        if (!array.IsPolarised)
        {
            return default;
        }

        if (isWorthPlanning && BestEverywhere(draft.FrequencyHz) is { } hand)
        {
            return hand;
        }

        Array.Clear(_powers);
        var isNearZenith = true;
        for (var beam = 0; beam < draft.Placings.Length; beam++)
        {
            var axis = draft.Placings[beam].Axis;
            if (draft.Command.Beams[beam].Kind is BeamKind.PhaseMode or BeamKind.Coefficients)
            {
                return ChosenSlowly(draft);
            }

            // Beams that share an axis count once.
            if (!SharesEarlierAxis(draft, beam))
            {
                var response = draft.TowardsBeam(beam);
                PolarizationChoice.AddPowers(_live, response.Co, response.Cross, draft.Polarization, axis, _powers);
                isNearZenith &= PolarizationChoice.IsNearZenith(axis);
            }
        }

        return _powers[0] + _powers[1] == 0 ? ChosenSlowly(draft) : PolarizationChoice.BestOn(array, _powers, isNearZenith);
    }

    private static bool SharesEarlierAxis(Draft draft, int beam)
    {
        for (var earlier = 0; earlier < beam; earlier++)
        {
            if (draft.Placings[earlier].Axis == draft.Placings[beam].Axis)
            {
                return true;
            }
        }

        return false;
    }

    private Polarization ChosenSlowly(Draft draft) => PolarizationChoice.For(array, [draft.Moved()]) ?? default;

    private Polarization? BestEverywhere(double frequencyHz)
    {
        if (!everywhere.TryGetValue(frequencyHz, out var hand) && everywhere.Count < MostFrequencies)
        {
            hand = everywhere[frequencyHz] = FindBestEverywhere(frequencyHz);
        }

        return hand;
    }

    private Polarization? FindBestEverywhere(double frequencyHz)
    {
        var response = array.ResponseAt(frequencyHz, Polarization.Theta);
        Polarization BestTowards(Direction direction) =>
            PolarizationChoice.BestOn(array, PolarizationChoice.PowersTowards(array, response, direction), isNearZenith: true);

        var first = BestTowards(AllRound[0]);
        return first is Polarization.Rhcp or Polarization.Lhcp && AllRound.All(direction => BestTowards(direction) == first) ? first : null;
    }
}
