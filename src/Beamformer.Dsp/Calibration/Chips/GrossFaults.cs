using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;

namespace Beamformer.Dsp.Calibration.Chips;

/// <summary>
/// Finds what is no small error of a state: a wrong sign, and whether a silent channel is dead or has a stuck 180° bit. Each is put into
/// the readings' model, or it would drown the rest.
/// </summary>
internal sealed class GrossFaults(ChipReadings readings, ChannelFit fit, CancellationToken cancellation)
{
    private const double Sigmas = 5;

    private readonly Complex[][] _phases = readings.Configured.Phase;
    private Complex[] _left = [];

    public List<Fault> Find(Func<int, bool> isDriven)
    {
        var silent = fit.Silent;
        int[] live = [.. Enumerable.Range(0, _phases.Length).Where(isDriven).Except(silent)];
        List<Fault> faults = [];

        // A whole bank first, since its error would hide each one's.
        HashSet<int> mirrored = [];
        IEnumerable<int[]> banks = live.GroupBy(channel => _phases[channel][1]).Select(bank => bank.ToArray());
        foreach (var suspects in new[] { banks.ToArray(), [.. live.Select(channel => new[] { channel })] })
        {
            TakeResidual();
            foreach (var channel in suspects.Cancellable(cancellation).Where(IsMirrored).SelectMany(group => group).ToArray())
            {
                _phases[channel] = Mirrored(_phases[channel]);
                mirrored.SymmetricExceptWith([channel]);
            }
        }

        faults.AddRange(mirrored.Select(channel => new Fault(FindingKind.WrongSign, channel)));
        TakeResidual();
        faults.AddRange(silent.Cancellable(cancellation).Select(Silence));
        return faults;
    }

    private static Complex[] Mirrored(Complex[] states) =>
        Array.ConvertAll(states, state => Complex.Conjugate(state / states[0]) * states[0]);

    private void TakeResidual() => _left = [.. readings.Values.Zip(readings.Predict(readings.Configured), Complex.Subtract)];

    private Complex[] Pattern(int channel, Func<int, Complex> shareAt, Complex[] phases) =>
        [
            .. Enumerable
                .Range(0, readings.Count)
                .Select(reading =>
                {
                    var codes = readings.CodesOf(reading, channel);
                    return shareAt(readings.BlockOf(reading))
                        * phases[codes.PhaseCode]
                        * readings.Configured.Attenuation[channel][codes.AttenuationCode];
                }),
        ];

    private bool IsMirrored(int[] channels)
    {
        var change = new Complex[readings.Count];
        foreach (var channel in channels)
        {
            Complex[] steps = [.. Mirrored(_phases[channel]).Zip(_phases[channel], Complex.Subtract)];
            Vectors.ComplexVectors.AddScaled(change, 1, Pattern(channel, block => readings.Shares[block][channel], steps));
        }

        var (amount, sigma) = readings.AmountOf(change, _left);
        return amount.Real > Math.Max(0.5, Sigmas * sigma);
    }

    private Fault Silence(int channel)
    {
        var topBit = LearntChips.BitsOf(_phases[channel].Length) - 1;
        Complex[] stuck = [.. _phases[channel].Select((_, state) => _phases[channel][state & ~(1 << topBit)])];
        var typical = fit.TypicalGain;
        var (amount, sigma) = readings.AmountOf(Pattern(channel, block => typical * fit.Units[block][channel], stuck), _left);
        if (amount.Magnitude < Math.Max(ChannelFit.DeadGain, Sigmas * sigma))
        {
            return new Fault(FindingKind.Dead, channel);
        }

        _phases[channel] = stuck;
        foreach (var (shares, units) in readings.Shares.Zip(fit.Units))
        {
            shares[channel] = amount * typical * units[channel];
        }

        return new Fault(FindingKind.StuckBit, channel, IsPhase: true, topBit);
    }
}
