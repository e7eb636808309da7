using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Formats;
using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Locating;

/// <summary>A recording reduced to the live elements' covariance in each of its bins, of which a narrowband one has one.</summary>
internal sealed record Observation(Subspace[] Bins, double FrequencyHz, bool IsWideband)
{
    // The change of phase at the array's radius that the whole band, and then one bin, may span.
    private const double NarrowbandRad = 0.1;
    private const double BinRad = 0.05;
    private const int MinBlock = 16;
    private const int MaxBlock = 128;
    private const int MaxCovarianceValues = 16 << 20;

    public static Observation Of(
        AntennaArray array,
        SigMfRecording recording,
        LocateOptions options,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        var name = recording.Name;
        array.Patch?.RequireRadiates(options.Polarization);
        Require.That(
            recording.Channels == array.Count,
            name,
            $"it has {recording.Channels} channels, but the array has {array.Count} elements; use the configuration of the array that recorded it, with a channel for each element in wiring order."
        );
        var centreHz = options.FrequencyHz is { } givenHz ? Require.InRange(givenHz, 0, 1e13, "frequencyHz") : recording.FrequencyHz;
        Require.That(
            centreHz > 0 || (centreHz == 0 && !recording.IsComplex),
            name,
            "it gives no core:frequency above 0; supply it with --frequency, or frequencyHz over HTTP."
        );
        Require.That(
            recording.IsComplex || options.Domain != LocateDomain.Narrowband,
            name,
            "real samples have no phase until they are split into bins; use another domain."
        );
        var needsBins = !recording.IsComplex || options.Domain is LocateDomain.Bins or LocateDomain.PhaseModes;
        Require.That(
            !needsBins || recording.SampleRateHz is not null,
            name,
            "it gives no core:sample_rate, which real samples and wideband methods need; add it."
        );

        var rateHz = recording.SampleRateHz ?? 0;
        var spanRad = array.BetaA(rateHz);
        int[] live = [.. array.LiveElements];
        Require.That(live.Length > 1, name, "locating needs at least two elements that are not disabled.");
        var block = (int)
            BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(spanRad / BinRad, recording.IsComplex ? MinBlock : 4 * MinBlock, MaxBlock));
        while (block > MinBlock && (long)block * live.Length * live.Length > MaxCovarianceValues)
        {
            block /= 2;
        }

        var spectrum =
            needsBins || (options.Domain is null && spanRad > NarrowbandRad)
                ? new ShortTimeSpectrum(live.Length, block, recording.IsComplex)
                : null;
        var whole = Accumulate(recording, live, spectrum, block, warnings, cancellation);
        var view = new FieldOfView(array.Layout);
        Subspace Bin(double frequencyHz, CovarianceSum sum, double floor)
        {
            cancellation.ThrowIfCancellationRequested();
            Require.That(
                array.RadiusWavelengths(frequencyHz) is >= Limits.MinRadiusWavelengths and <= Limits.MaxPatternRadiusWavelengths,
                name,
                $"at {FrequencyText.Format(frequencyHz)} the array's radius is not between 0.0001 and {Limits.MaxPatternRadiusWavelengths} wavelengths; check the frequency."
            );
            var response = new ArrayResponse(array, frequencyHz, options.Polarization);
            Complex[] Heard(Direction direction) =>
                view.IsBehind(direction) ? new Complex[live.Length] : Pick(response.At(direction).Co, live);
            return new Subspace(frequencyHz, sum.Mean(), sum.Snapshots, floor, Heard);
        }

        if (spectrum is null || spectrum.Bins[0].Sum.Snapshots == 0)
        {
            Require.That(!needsBins, name, $"it is too short to split into bins; record at least {block} frames.");
            warnings.AddRange(
                spectrum is null || whole.Snapshots == 1
                    ? []
                    : [$"{name}: it is wideband, but under {block} frames long, so it is treated as one frequency."]
            );

            // A source that fills a band spills into a second eigenvalue, of about a thirtieth of the squared phase span.
            return new Observation([Bin(centreHz!.Value, whole, Math.Min(0.1 * spanRad * spanRad, 0.05))], centreHz.Value, false);
        }

        var bins = new List<Subspace>();
        InvalidInputException? refusal = null;
        foreach (var (index, sum) in spectrum.Bins)
        {
            try
            {
                bins.Add(Bin(centreHz!.Value + (index * rateHz / block), sum, Math.Min(0.5 * Math.Pow(spanRad / block, 2), 0.05)));
            }
            catch (InvalidInputException error)
            {
                // The sampled band may be wider than imported patterns cover.
                refusal ??= error;
            }
        }

        warnings.AddRange(
            refusal is null ? []
            : bins.Count > 0 ? [$"{spectrum.Bins.Length - bins.Count} bins are left out: {refusal.Message}"]
            : throw refusal
        );
        var power = bins.Sum(bin => bin.Power);
        Require.That(power > 0, name, "it holds no power inside its band; check the recorder.");
        return new Observation(
            [.. bins],
            recording.IsComplex ? centreHz!.Value : bins.Sum(bin => bin.Power * bin.FrequencyHz) / power,
            true
        );
    }

    /// <summary>
    /// The bins that hold a signal, or all of them if none plainly does. Those 40 dB down may be only the window's leakage.
    /// </summary>
    public Subspace[] Occupied()
    {
        var least = 1e-4 * Bins.Max(bin => bin.Values[0]);
        Subspace[] strong = [.. Bins.Where(bin => bin.Values[0] > least)];
        return strong.Any(bin => bin.Rank > 0) ? [.. strong.Where(bin => bin.Rank > 0)] : strong;
    }

    private static Complex[] Pick(Complex[] values, int[] live) =>
        values.Length == live.Length ? values : Array.ConvertAll(live, element => values[element]);

    /// <summary>With a spectrum, the plain covariance is kept only for a recording that ends inside its first block.</summary>
    private static CovarianceSum Accumulate(
        SigMfRecording recording,
        int[] live,
        ShortTimeSpectrum? spectrum,
        int block,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        var whole = new CovarianceSum(live.Length);
        var heard = new bool[live.Length];
        foreach (var frame in recording.Frames(warnings))
        {
            cancellation.ThrowIfCancellationRequested();
            var snapshot = Pick(frame, live);
            for (var channel = 0; channel < live.Length; channel++)
            {
                heard[channel] |= snapshot[channel].Power() > 1e-100;
            }

            spectrum?.Add(snapshot);
            if (spectrum is null || whole.Snapshots < block)
            {
                whole.Add(snapshot);
            }
        }

        int[] silent = [.. live.Where((_, channel) => !heard[channel])];
        Require.That(silent.Length < live.Length, recording.Name, "every sample is zero; check the recorder.");
        warnings.AddRange(
            silent.Length > 0
                ? [$"{silent.Length} channels hold only zeros, the first being {silent[0]}; if their elements are dead, disable them."]
                : []
        );
        return whole;
    }
}
