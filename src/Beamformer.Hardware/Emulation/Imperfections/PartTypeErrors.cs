using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Hardware.Emulation.Imperfections;

/// <summary>How every chip of a type differs from its tables.</summary>
internal sealed class PartTypeErrors
{
    // Measured tables hold most of their part's errors already.
    private const double ShareLeftByMeasuring = 0.25;

    private const double TurnLevelsOffDb = 40;

    private readonly Section[] _sections;
    private readonly Complex _mismatch;
    private readonly double _phaseShare;
    private readonly double _turnDegPerDb;
    private readonly double _extraLossShare;

    public PartTypeErrors(int seed, Channel channel)
    {
        var bits = BitsOf(channel.Phase);
        var draws = new Draws(seed, DrawnFor.PartTypes, bits);
        var attenuationShare = channel.Attenuation.Measured is null ? 1 : ShareLeftByMeasuring;
        _phaseShare = channel.Phase.Measured is null ? 1 : ShareLeftByMeasuring;
        _mismatch = draws.Phasor(draws.Between(0.02, 0.04));
        _turnDegPerDb = attenuationShare * draws.Between(0.6, 1.4);
        _extraLossShare = attenuationShare * draws.Between(-0.025, 0.025);
        _sections = [.. Enumerable.Range(0, bits).Select(bit => Section.Drawn(draws, Math.Pow(2, bit + 1 - bits)))];
    }

    public static int BitsOf(StateTable states) => 32 - BitOperations.LeadingZeroCount((uint)states.Count - 1);

    /// <summary>The phase shifter's error in a state whose nominal gain is <paramref name="shift"/>.</summary>
    public Complex OfPhase(int code, Complex shift, double lossDb, double frequencyRatio)
    {
        var phaseDeg = 0.0;
        var gainDb = 0.0;
        for (var bit = 0; bit < _sections.Length; bit++)
        {
            if ((code & (1 << bit)) != 0)
            {
                var section = _sections[bit];
                var isNextIn = (code & (2 << bit)) != 0;
                phaseDeg += section.ErrorDeg + (section.SlopeDeg * (frequencyRatio - 1)) + (isNextIn ? section.LoadedDeg : 0);
                gainDb += section.GainDb * Math.Sqrt(frequencyRatio);
            }
        }

        // A wave that bounces between the shifter's ports crosses it twice more. The attenuator pads a little of that away.
        var padding = 0.9 + (0.1 * Units.DbToAmplitude(-2 * Math.Max(lossDb, 0)));
        var roundTrip = Complex.FromPolarCoordinates(_phaseShare * padding, (2 * shift.Phase) - (Math.PI * frequencyRatio));
        return Units.Phasor(_phaseShare * gainDb, _phaseShare * phaseDeg) / (1 - (_mismatch * roundTrip));
    }

    /// <summary>The attenuator's error at a nominal loss, for a chip that turns the phase by so many times the usual.</summary>
    public Complex OfAttenuation(double lossDb, double turnShare, double frequencyRatio)
    {
        var turningDb = TurnLevelsOffDb * Math.Tanh(lossDb / TurnLevelsOffDb);
        return Units.Phasor(-_extraLossShare * lossDb, turnShare * _turnDegPerDb * frequencyRatio * turningDb);
    }

    /// <summary>One switched section. <c>LoadedDeg</c> is what it adds when the next larger one is switched in too.</summary>
    private readonly record struct Section(double ErrorDeg, double SlopeDeg, double LoadedDeg, double GainDb)
    {
        public static Section Drawn(Draws draws, double shareOfLargest)
        {
            var size = Math.Sqrt(shareOfLargest);
            return new Section(
                draws.Gaussian(3 * size),
                draws.Gaussian(15 * shareOfLargest),
                draws.Gaussian(2.5 * size),
                draws.Gaussian(0.5 * size)
            );
        }
    }
}
