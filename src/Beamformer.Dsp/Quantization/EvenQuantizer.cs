using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// Rounds whole vectors of weights, where every phase shifter has 2^n even steps round the circle and every attenuator even steps of loss.
/// Only the last loss may be uneven, as on parts whose lowest gain is a jump further down.
/// </summary>
internal sealed class EvenQuantizer
{
    private const double Tolerance = 1e-9;

    private readonly float[] _codesPerRadian;
    private readonly float[] _phaseMasks;
    private readonly float[] _codesPerOctave;
    private readonly float[] _lastCodes;
    private readonly float[] _lastThresholds;
    private readonly int _vectorBits;

    private EvenQuantizer((PhaseSteps Phase, LossSteps Loss)[] steps, int vectorBits)
    {
        float[] PerElement(Func<PhaseSteps, LossSteps, float> value) =>
            [.. steps.Select(step => value(step.Phase, step.Loss)), .. new float[Lanes.Padded(steps.Length) - steps.Length]];

        _codesPerRadian = PerElement((phase, _) => (float)(1 / phase.StepRad));
        _phaseMasks = PerElement((phase, _) => BitConverter.Int32BitsToSingle(phase.Count - 1));
        _codesPerOctave = PerElement((_, loss) => (float)(-Units.PowerToDb(2) / loss.StepDb));
        _lastCodes = PerElement((_, loss) => loss.Count - 1);
        _lastThresholds = PerElement((_, loss) => (float)((loss.Count - 2 + (loss.LastDb / loss.StepDb)) / 2));
        _vectorBits = vectorBits;
    }

    /// <summary>Null if any channel's states are not even.</summary>
    public static EvenQuantizer? For(ImmutableArray<Channel> channels, int vectorBits)
    {
        var phases = channels.Select(channel => channel.Phase).Distinct().ToDictionary(table => table, PhaseStepsOf);
        var losses = channels.Select(channel => channel.Attenuation).Distinct().ToDictionary(table => table, LossStepsOf);
        return phases.ContainsValue(null) || losses.ContainsValue(null)
            ? null
            : new EvenQuantizer([.. channels.Select(channel => (phases[channel.Phase]!, losses[channel.Attenuation]!))], vectorBits);
    }

    /// <summary>All three spans are padded to whole vectors.</summary>
    public void Round(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive, Span<ChannelCodes> codes)
    {
        var packed = MemoryMarshal.Cast<ChannelCodes, float>(codes)[.._lastCodes.Length];
        switch (_vectorBits)
        {
            case 512:
                Round<Lanes512<float>>(real, imaginary, fullDrive, packed);
                break;
            case 256:
                Round<Lanes256<float>>(real, imaginary, fullDrive, packed);
                break;
            default:
                Round<Lanes128<float>>(real, imaginary, fullDrive, packed);
                break;
        }
    }

    private static PhaseSteps? PhaseStepsOf(StateTable table)
    {
        var stepRad = table.Count < 2 ? 0 : Math.CopySign(Math.Tau / table.Count, table.Response(1, 1).Phase);
        var isEven =
            table.IsFixed
            && table.Count >= 2
            && int.IsPow2(table.Count)
            && Enumerable
                .Range(0, table.Count)
                .All(state =>
                    (table.Response(state, 1) - System.Numerics.Complex.FromPolarCoordinates(1, state * stepRad)).Magnitude < Tolerance
                );
        return isEven ? new PhaseSteps(table.Count, stepRad) : null;
    }

    private static LossSteps? LossStepsOf(StateTable table)
    {
        if (!table.IsFixed || table.Count < 2)
        {
            return null;
        }

        double stepDb = -Units.AmplitudeToDb(table.Response(1, 1).Real),
            lastDb = -Units.AmplitudeToDb(table.Response(table.Count - 1, 1).Real);
        var isEven =
            stepDb > 0
            && lastDb > stepDb * (table.Count - 2)
            && double.IsFinite(lastDb)
            && Enumerable
                .Range(0, table.Count)
                .All(state =>
                    (table.Response(state, 1) - Units.DbToAmplitude(state == table.Count - 1 ? -lastDb : -state * stepDb)).Magnitude
                    < Tolerance
                );
        return isEven ? new LossSteps(table.Count, stepDb, lastDb) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round<TLanes>(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive, Span<float> packed)
        where TLanes : struct, ILanes<TLanes, float>
    {
        ReadOnlySpan<float> codesPerRadian = _codesPerRadian,
            phaseMasks = _phaseMasks,
            codesPerOctave = _codesPerOctave,
            lastCodes = _lastCodes,
            lastThresholds = _lastThresholds;
        TLanes bias = TLanes.All(LaneMath<TLanes>.RoundingBias),
            perFullPower = TLanes.All(1 / (fullDrive * fullDrive));
        var negligiblePower = TLanes.All((float)(Quantizer.NegligibleDrive * Quantizer.NegligibleDrive));
        for (var start = 0; start < packed.Length; start += TLanes.Count)
        {
            TLanes re = TLanes.Load(real, start),
                im = TLanes.Load(imaginary, start),
                last = TLanes.Load(lastCodes, start);
            var power = TLanes.MulAdd(re, re, im * im) * perFullPower;
            var phase =
                TLanes.MulAdd(LaneMath<TLanes>.Atan2(im, re), TLanes.Load(codesPerRadian, start), bias) & TLanes.Load(phaseMasks, start);
            var loss = TLanes.Max(LaneMath<TLanes>.Log2(power) * TLanes.Load(codesPerOctave, start), default);
            loss = TLanes.IfLess(loss, TLanes.Load(lastThresholds, start), TLanes.Min(loss, last - TLanes.All(1)), last);
            TLanes.IfLess(power, negligiblePower, (last + bias) << 16, ((loss + bias) << 16) | phase).Store(packed, start);
        }
    }

    private sealed record PhaseSteps(int Count, double StepRad);

    private sealed record LossSteps(int Count, double StepDb, double LastDb);
}
