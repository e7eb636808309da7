using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;

namespace Beamformer.Dsp.Calibration;

/// <summary>Turns readings from several probe positions into every channel's gain and phase, and where the configured antennas do not fit them,
/// into the shared pattern, the coupling and the cables too.</summary>
public static class Calibrator
{
    /// <summary>Solves all the positions together, each with an unknown complex gain of its own.</summary>
    /// <param name="runs">
    /// Each position's plan, and all its readings in order. For power alone, a reading is the square root of the power.
    /// </param>
    /// <exception cref="InvalidInputException">The runs do not belong together, or do not see the array.</exception>
    public static CalibrationResult Solve(IReadOnlyList<(CalibrationPlan Plan, IReadOnlyList<Complex> Readings)> runs) =>
        SolveCancellably(runs, CancellationToken.None);

    internal static CalibrationResult SolveCancellably(
        IReadOnlyList<(CalibrationPlan Plan, IReadOnlyList<Complex> Readings)> runs,
        CancellationToken cancellation
    )
    {
        Require.That(runs.Count > 0, "readings", "there are none; measure at some probe positions first.");
        Require.That(
            runs.All(run => run.Readings.Count == run.Plan.Count && run.Plan.Array.Count == runs[0].Plan.Array.Count),
            "readings",
            "a run is unfinished, or is of another array; finish it, or leave it out."
        );
        Require.That(
            runs.All(run => run.Plan.Settings.Path == runs[0].Plan.Settings.Path),
            "readings",
            "they mix transmit and receive; solve each path by itself."
        );

        var array = runs[0].Plan.Array;
        var frequencies = runs.SelectMany(run =>
                run.Plan.Settings.FrequenciesHz.Cancellable(cancellation)
                    .Select((_, index) => new Sighting(run.Plan, index, run.Readings, cancellation))
            )
            .GroupBy(sighting => sighting.FrequencyHz)
            .OrderBy(group => group.Key)
            .Select(group => PlainFit([.. group], cancellation))
            .ToArray();
        var fits = Conclusion.Fit(array, [.. frequencies.Select(at => (at.Sightings[0].FrequencyHz, at.Fit))], cancellation);
        return Conclusion.Of(
            array,
            [.. frequencies.Zip(fits, (at, fit) => WithFaults(at, fit, cancellation))],
            element => runs.Any(run => run.Plan.IsDriven(element)),
            [.. runs.Select(run => (run.Plan.Settings.Probe with { DistanceM = null }, run.Plan.Settings.Polarization))],
            isSurvey: false,
            cancellation
        );
    }

    /// <summary>Power alone cannot tell gains from their mirror image, but only one of the two fits the geometry from several positions.</summary>
    private static Plain PlainFit(Sighting[] sightings, CancellationToken cancellation)
    {
        JointFit Fit(bool isMirrored) => new([.. sightings.Select(sighting => sighting.ToLook(isMirrored))], cancellation);
        var straight = Fit(isMirrored: false);
        var mirrored = sightings.Any(sighting => sighting.Plan.Settings.Method == CalibrationMethod.PowerOnly)
            ? Fit(isMirrored: true)
            : straight;
        return mirrored.Misfit < straight.Misfit / 4
            ? new Plain(sightings, mirrored, IsMirrored: true)
            : new Plain(sightings, straight, IsMirrored: false);
    }

    private static Solved WithFaults(Plain plain, ChannelFit fit, CancellationToken cancellation)
    {
        var search = new FaultSearch(plain.Sightings, fit, cancellation).Run();
        search.Faults.AddRange(plain.IsMirrored ? fit.Gains.Select((_, element) => new Fault(FindingKind.WrongSign, element)) : []);
        return new Solved(plain.Sightings[0].FrequencyHz, fit, search.Faults, search.Warnings);
    }

    private sealed record Plain(Sighting[] Sightings, JointFit Fit, bool IsMirrored);
}
