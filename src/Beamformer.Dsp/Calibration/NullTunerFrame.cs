using System.Numerics;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Calibration;

/// <summary>One set of codes, and what was read of it in the instrument's units.</summary>
internal sealed class NullTunerFrame(ChannelCodes[] codes, NullTunerModel model, bool measuresPhase)
{
    public ChannelCodes[] Codes => codes;

    public Complex[] Drives { get; } = model.DrivesOf(codes);

    /// <summary>The model's field at the probe.</summary>
    public Complex Predicted => model.Probe.Apply(Drives);

    public List<Complex> Readings { get; } = [];

    public Complex Mean => Readings.Aggregate(Complex.Add) / Readings.Count;

    public double MeanPower => Readings.Average(reading => reading.Power());

    /// <summary>With as much of the noise averaged away as the instrument allows.</summary>
    public double Power => measuresPhase ? Mean.Power() : MeanPower;

    /// <summary>Of one reading. It needs two or more.</summary>
    public double NoisePower
    {
        get
        {
            // Taken about the first reading, so that equal readings give exactly 0.
            var values = Readings.ConvertAll(reading => measuresPhase ? reading - Readings[0] : reading.Power() - Readings[0].Power());
            var mean = values.Aggregate(Complex.Add) / values.Count;
            var variance = values.Sum(value => (value - mean).Power()) / (values.Count - 1);
            if (measuresPhase || variance == 0)
            {
                return variance;
            }

            // For a signal S in noise N, a power's mean is S + N and its variance N² + 2SN.
            return MeanPower - Math.Sqrt(Math.Max(0, (MeanPower * MeanPower) - variance));
        }
    }
}
