using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// Rounds whole vectors of drives to any states, in a time that does not depend on them. A real attenuator shifts the phase and a real
/// shifter has loss, so it looks each part up in turn with the other's error taken off, and then tries the sixteen pairs round there.
/// All but the look-ups and that last trial are done on whole vectors. One thread may use it at a time.
/// </summary>
internal sealed class WindowSearch(int count, int vectorBits)
{
    private const int PairMask = (StateWindows.Width * StateWindows.Width) - 1;

    // Under the rounding bias' own bits.
    private const int BinMask = (1 << 22) - 1;

    private readonly float[] _powers = new float[Lanes.Padded(count)];
    private readonly float[] _levels = new float[Lanes.Padded(count)];
    private readonly float[] _phases = new float[Lanes.Padded(count)];
    private readonly float[] _sideEffects = new float[Lanes.Padded(count)];
    private readonly float[] _bins = new float[Lanes.Padded(count)];
    private readonly int[] _shifterStarts = new int[count];
    private readonly int[] _attenuatorStarts = new int[count];

    /// <summary>The drives have been divided by their channels' calibrations, and are padded to whole vectors.</summary>
    public void Round(ChannelWindows channels, ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive, Span<ChannelCodes> codes)
    {
        switch (vectorBits)
        {
            case 512:
                FindWindows<Lanes512<float>>(channels, real, imaginary, fullDrive);
                break;
            case 256:
                FindWindows<Lanes256<float>>(channels, real, imaginary, fullDrive);
                break;
            default:
                FindWindows<Lanes128<float>>(channels, real, imaginary, fullDrive);
                break;
        }

        TryPairs(channels.States, codes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> WindowAt(float[] values, int start) =>
        Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)start);

    /// <summary>
    /// Takes what each of four shifter states leaves to the attenuator, and four of its states. Gives the shifter's place in the two low bits,
    /// and the attenuator's above them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BestPair(Vector128<float> levelsLeft, Vector128<float> phasesLeft, Vector128<float> levels, Vector128<float> phases)
    {
        // Turning the attenuator's lanes by one, two and three places meets every pair.
        var byOne = Vector128.Create(1, 2, 3, 0);
        var byTwo = Vector128.Create(2, 3, 0, 1);
        var byThree = Vector128.Create(3, 0, 1, 2);
        var least = Vector128.Min(
            Vector128.Min(
                Errors(levelsLeft - levels, phasesLeft - phases, Vector128.Create(0, 5, 10, 15)),
                Errors(levelsLeft - Vector128.Shuffle(levels, byOne), phasesLeft - Vector128.Shuffle(phases, byOne), Vector128.Create(4, 9, 14, 3))
            ),
            Vector128.Min(
                Errors(levelsLeft - Vector128.Shuffle(levels, byTwo), phasesLeft - Vector128.Shuffle(phases, byTwo), Vector128.Create(8, 13, 2, 7)),
                Errors(levelsLeft - Vector128.Shuffle(levels, byThree), phasesLeft - Vector128.Shuffle(phases, byThree), Vector128.Create(12, 1, 6, 11))
            )
        );
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
        least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2)));
        return least.ToScalar() & PairMask;
    }

    /// <summary>Squared errors sort alike as integers, and their last bits are given over to naming the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Errors(Vector128<float> levelMiss, Vector128<float> phaseMiss, Vector128<int> pairs) =>
        (Vector128.MultiplyAddEstimate(levelMiss, levelMiss, phaseMiss * phaseMiss).AsInt32() & Vector128.Create(~PairMask)) | pairs;

    /// <summary>The number of the bin for each key, in the low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes BinOf<TLanes>(ChannelWindows.PartBins parts, int start, TLanes key)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var place = (key - TLanes.Load(parts.Origins, start)) * TLanes.Load(parts.BinsPerUnit, start);
        return TLanes.Min(TLanes.Max(place, default), TLanes.Load(parts.LastBins, start)) + TLanes.All(LaneMath<TLanes>.RoundingBias);
    }

    private void FindWindows<TLanes>(ChannelWindows channels, ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive)
        where TLanes : struct, ILanes<TLanes, float>
    {
        TakeLogarithms<TLanes>(channels, real, imaginary, fullDrive);
        FindAttenuators<TLanes>(channels.Attenuators, channels.MeanShifterLevels);
        FindShifters<TLanes>(channels.Shifters);
        FindAttenuators<TLanes>(channels.Attenuators, _sideEffects);
        FindShifters<TLanes>(channels.Shifters);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogarithms<TLanes>(ChannelWindows channels, ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var perFullPower = TLanes.All(1 / (fullDrive * fullDrive));
        var nepersPerOctave = TLanes.All(MathF.Log(2) / 2);
        for (var start = 0; start < _levels.Length; start += TLanes.Count)
        {
            var re = TLanes.Load(real, start);
            var im = TLanes.Load(imaginary, start);
            var power = TLanes.MulAdd(re, re, im * im) * perFullPower;
            power.Store(_powers, start);

            // A level that is out of reach must not buy a little of itself with a large error of phase.
            var level = TLanes.Max(LaneMath<TLanes>.Log2(power) * nepersPerOctave, TLanes.Load(channels.LowestLevels, start));
            TLanes.Min(level, TLanes.Load(channels.HighestLevels, start)).Store(_levels, start);
            LaneMath<TLanes>.Atan2(im, re).Store(_phases, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindAttenuators<TLanes>(ChannelWindows.PartBins attenuators, float[] shifterLevels)
        where TLanes : struct, ILanes<TLanes, float>
    {
        for (var start = 0; start < _levels.Length; start += TLanes.Count)
        {
            BinOf(attenuators, start, TLanes.Load(_levels, start) - TLanes.Load(shifterLevels, start)).Store(_bins, start);
        }

        LookUp(attenuators.Bins, _attenuatorStarts);
    }

    /// <summary>It moves each wanted phase by whole turns, to where the two windows' phases add up to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindShifters<TLanes>(ChannelWindows.PartBins shifters)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var bias = TLanes.All(LaneMath<TLanes>.RoundingBias);
        for (var start = 0; start < _phases.Length; start += TLanes.Count)
        {
            var wanted = TLanes.Load(_phases, start);
            var ofAttenuator = TLanes.Load(_sideEffects, start);
            var turns = TLanes.MulAdd(wanted - ofAttenuator, TLanes.All(1 / float.Tau), bias) - bias;
            wanted = TLanes.MulAdd(turns, TLanes.All(-float.Tau), wanted);
            wanted.Store(_phases, start);
            BinOf(shifters, start, wanted - ofAttenuator).Store(_bins, start);
        }

        LookUp(shifters.Bins, _shifterStarts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(StateBin[][] tables, int[] allStarts)
    {
        var bins = MemoryMarshal.Cast<float, int>(_bins)[..tables.Length];
        var sideEffects = _sideEffects.AsSpan(0, tables.Length);
        var starts = allStarts.AsSpan(0, tables.Length);
        for (var element = 0; element < tables.Length; element++)
        {
            (starts[element], sideEffects[element]) = tables[element][bins[element] & BinMask];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryPairs(ChannelWindows.ChannelStates[] channels, Span<ChannelCodes> allCodes)
    {
        var codes = allCodes[..channels.Length];
        var powers = _powers.AsSpan(0, channels.Length);
        var wantedLevels = _levels.AsSpan(0, channels.Length);
        var wantedPhases = _phases.AsSpan(0, channels.Length);
        var shifterStarts = _shifterStarts.AsSpan(0, channels.Length);
        var attenuatorStarts = _attenuatorStarts.AsSpan(0, channels.Length);
        for (var element = 0; element < channels.Length; element++)
        {
            ref readonly var channel = ref channels[element];
            var (shifter, attenuator) = (shifterStarts[element], attenuatorStarts[element]);
            var pair = BestPair(
                Vector128.Create(wantedLevels[element]) - WindowAt(channel.Shifter.Levels, shifter),
                Vector128.Create(wantedPhases[element]) - WindowAt(channel.Shifter.Phases, shifter),
                WindowAt(channel.Attenuator.Levels, attenuator),
                WindowAt(channel.Attenuator.Phases, attenuator)
            );
            codes[element] =
                powers[element] < (float)(Quantizer.NegligibleDrive * Quantizer.NegligibleDrive)
                    ? channel.SafeCodes
                    : new ChannelCodes(channel.Shifter.Codes[shifter + (pair & 3)], channel.Attenuator.Codes[attenuator + (pair >> 2)]);
        }
    }
}
