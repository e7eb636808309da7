using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Locating;

/// <summary>Finds the directions of sources in a recording that has a channel for each element.</summary>
public static class SourceLocator
{
    private const double PoorFit = 0.25;

    /// <summary>Reads the samples once, and searches the whole sphere through the array's own response.</summary>
    /// <exception cref="InvalidInputException">The recording or the options cannot be used with this array.</exception>
    public static LocateResult Locate(
        AntennaArray array,
        SigMfRecording recording,
        LocateOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new LocateOptions();
        Require.InRange(options.Sources ?? 1, 1, Math.Clamp(array.LiveElements.Count() - 1, 1, Limits.MaxSources), "sources");
        var warnings = new List<string>();
        if (options.Domain == LocateDomain.PhaseModes && array.Learnt is not null)
        {
            array = array.WithLearnt(null, array.Unused);
            warnings.Add("phaseModes needs elements that are all alike, so it uses the configured ones and not those that were learnt.");
        }

        var observation = Observation.Of(array, recording, options, warnings, cancellation);
        var bins = observation.Occupied();
        var betaA = array.BetaA(bins[^1].FrequencyHz);
        var fit = new PlaneWaveFit(bins, betaA, cancellation);
        var fitted = fit.Find(options.Sources);
        var (count, isCoherent, unexplained) = (fitted.Count, fitted.Count > fit.Rank, fit.Unexplained(fitted));

        var order = PhaseModeFocus.OrderFor(array, bins);
        var hasModes = observation.IsWideband && (order + 1) * (order + 1) > Math.Max(count, 1);
        Require.That(
            hasModes || options.Domain != LocateDomain.PhaseModes,
            "domain",
            "phaseModes needs uncoupled model elements on one sphere, and more modes than sources; use bins."
        );
        var plain = observation.IsWideband ? LocateDomain.Bins : LocateDomain.Narrowband;
        var method = options.Method ?? (bins[0].Snapshots == 1 && !observation.IsWideband ? LocateMethod.LeastSquares : LocateMethod.Music);
        Require.That(
            method != LocateMethod.LeastSquares || options.Domain != LocateDomain.PhaseModes,
            "domain",
            "leastSquares does not use phaseModes; leave one of them out."
        );
        var domain = options.Domain
            ?? (hasModes && isCoherent && method is LocateMethod.Music or LocateMethod.Mvdr ? LocateDomain.PhaseModes : plain);

        SphereMap Map() =>
            new(
                Spectra.Of(
                    method,
                    domain == LocateDomain.PhaseModes ? [PhaseModeFocus.Focus(array, bins, order)] : bins,
                    Math.Max(count, 1)
                ),
                (int)Math.Clamp(12 * betaA, 60, 720),
                cancellation
            );
        var map = Map();
        var directions = method == LocateMethod.LeastSquares || count == 0 ? fitted : map.Peaks(count);

        // The fit is the referee: merged or biased peaks leave more of the signal unexplained than it does.
        if (directions.Count < count || fit.Unexplained(directions) > (1.5 * unexplained) + 1e-3)
        {
            if (options.Method is null && options.Domain != LocateDomain.PhaseModes)
            {
                (method, domain, directions) = (LocateMethod.LeastSquares, plain, fitted);
                map = Map();
            }
            else
            {
                warnings.Add(
                    $"{JsonFormat.NameOf(method)} explains the recording less well than leastSquares does; the sources may be coherent, or too close for it."
                );
            }
        }

        warnings.AddRange(Doubts(array, observation, count, unexplained));
        return new LocateResult(Ranked(observation, directions), observation.FrequencyHz, method, domain, warnings, map);
    }

    private static LocatedSource[] Ranked(Observation observation, List<Direction> directions) =>
        [
            .. directions
                .Zip(PlaneWaveFit.Powers(observation.Bins, directions), (direction, power) =>
                    new LocatedSource(direction, Units.FlooredDb(Math.Sqrt(power)))
                )
                .OrderByDescending(source => source.PowerDb),
        ];

    private static IEnumerable<string> Doubts(AntennaArray array, Observation observation, int count, double unexplained)
    {
        if (count == 0)
        {
            yield return "No source stands out from the noise; check the frequency and the channels' order, or give the number of sources.";
        }
        else if (unexplained > PoorFit)
        {
            yield return $"These sources leave {100 * unexplained:0}% of the signal unexplained. It may be weak, or there may be more of them; or check the channels' order and calibration.";
        }

        if (array.Band?.Contains(observation.FrequencyHz) == false)
        {
            yield return $"{FrequencyText.Format(observation.FrequencyHz)} is outside the array's band, {array.Band}.";
        }
    }
}
