using System.Runtime.InteropServices;
using Sample = System.Numerics.Complex;

namespace Beamformer.Tests;

/// <summary>A plane wave. Those with the same <paramref name="Signal"/> are coherent.</summary>
internal sealed record Wave(double ThetaDeg, double PhiDeg, int Signal, double PowerDb = 0, double DelayS = 0);

/// <summary>What raised-cosine elements receive, worked out from the geometry alone and with none of the product's code.</summary>
internal sealed record SimulatedRecording((double X, double Y, double Z)[] PositionsM, params Wave[] Waves)
{
    public int Frames { get; init; } = 200;

    /// <summary>A 0 dB wave in an element of unit gain, over one channel's noise.</summary>
    public double SnrDb { get; init; } = 20;

    public double CentreHz { get; init; } = 2e9;

    /// <summary>With none, the recording is narrowband. With one, the signals fill it.</summary>
    public double? SampleRateHz { get; init; }

    public int Seed { get; init; }

    public string Meta(int? channels = null, string datatype = "cf32_le") =>
        FormattableString.Invariant(
            $$"""
            { "global": { "core:datatype": "{{datatype}}", "core:num_channels": {{channels
                ?? PositionsM.Length}}, "core:sample_rate": {{SampleRateHz ?? 1e6}} },
              "captures": [{ "core:sample_start": 0, "core:frequency": {{CentreHz}} }] }
            """
        );

    public static byte[] Bytes(IEnumerable<Sample> samples) =>
        MemoryMarshal
            .AsBytes<float>(samples.SelectMany(sample => new[] { (float)sample.Real, (float)sample.Imaginary }).ToArray())
            .ToArray();

    public byte[] Data() =>
        Bytes(
            Channels() is var channels ? Enumerable.Range(0, Frames).SelectMany(frame => channels.Select(channel => channel[frame])) : []
        );

    public Sample[][] Channels()
    {
        var random = new Random(Seed);
        Sample Phasor(double magnitude) => Sample.FromPolarCoordinates(magnitude, Math.Tau * random.NextDouble());
        var spectra = Waves
            .Select(wave => wave.Signal)
            .Distinct()
            .ToDictionary(signal => signal, _ => Enumerable.Range(0, Frames).Select(_ => Phasor(1)).ToArray());
        return Array.ConvertAll(PositionsM, position =>
        {
            var samples = new Sample[Frames];
            foreach (var wave in Waves)
            {
                var ((sinTheta, cosTheta), (sinPhi, cosPhi)) = (double.SinCosPi(wave.ThetaDeg / 180), double.SinCosPi(wave.PhiDeg / 180));
                var nearerM = (sinTheta * ((position.X * cosPhi) + (position.Y * sinPhi))) + (position.Z * cosTheta);
                var gain =
                    Math.Pow(10, wave.PowerDb / 20)
                    * (1 + (nearerM / Math.Sqrt((position.X * position.X) + (position.Y * position.Y) + (position.Z * position.Z))));
                for (var bin = 0; bin < Frames; bin++)
                {
                    var frequencyHz = CentreHz + ((SampleRateHz ?? 0) * (bin < Frames / 2 ? bin : bin - Frames) / Frames);
                    samples[bin] +=
                        spectra[wave.Signal][bin]
                        * Sample.FromPolarCoordinates(gain, Math.Tau * frequencyHz * ((nearerM / 299_792_458) - wave.DelayS));
                }
            }

            return Array.ConvertAll(SampleRateHz is null ? samples : InTime(samples), sample =>
                sample + Phasor(Math.Pow(10, -SnrDb / 20) * Math.Sqrt(-Math.Log(1 - random.NextDouble())))
            );
        });
    }

    /// <summary>The unitary inverse DFT, for a length that is a power of two.</summary>
    private static Sample[] InTime(Sample[] spectrum)
    {
        var half = spectrum.Length / 2;
        if (half == 0)
        {
            return spectrum;
        }

        var (even, odd) = (InTime([.. spectrum.Where((_, i) => i % 2 == 0)]), InTime([.. spectrum.Where((_, i) => i % 2 == 1)]));
        return
        [
            .. spectrum.Select(
                (_, i) => (even[i % half] + (odd[i % half] * Sample.FromPolarCoordinates(1, Math.PI * i / half))) / Math.Sqrt(2)
            ),
        ];
    }
}
