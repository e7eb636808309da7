using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// Rounds whole vectors of drives to any states, in a time that does not depend on them. A real attenuator shifts the phase and a real
/// shifter has loss, so it looks each part up in turn with the other's error taken off, and then tries the sixteen pairs round there.
/// Each stage is a loop of its own, so that the processor overlaps many elements. One thread may use it at a time.
/// </summary>
internal sealed class WindowSearch(int count, int vectorBits)
{
    private const float NoLevel = float.NegativeInfinity;
    private const int PairMask = (StateWindows.Width * StateWindows.Width) - 1;

    private readonly float[] _levels = new float[Lanes.Padded(count)];
    private readonly float[] _phases = new float[Lanes.Padded(count)];
    private readonly Guess[] _guesses = new Guess[count];

    /// <summary>The drives have been divided by their channels' calibrations, and are padded to whole vectors.</summary>
    public void Round(
        ReadOnlySpan<ChannelWindows> channels,
        ReadOnlySpan<float> real,
        ReadOnlySpan<float> imaginary,
        float fullDrive,
        Span<ChannelCodes> codes
    )
    {
        switch (vectorBits)
        {
            case 512:
                TakeLogarithms<Lanes512<float>>(real, imaginary, fullDrive);
                break;
            case 256:
                TakeLogarithms<Lanes256<float>>(real, imaginary, fullDrive);
                break;
            default:
                TakeLogarithms<Lanes128<float>>(real, imaginary, fullDrive);
                break;
        }

        GuessShifterLosses(channels);
        FindWindows(channels);
        TryPairs(channels, codes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Wrapped(float phase) => phase - (float.Tau * MathF.Round(phase * (1 / float.Tau)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> WindowAt(float[] values, int start) =>
        Vector128.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(values), (uint)start);

    /// <summary>One attenuator state's squared errors with each shifter state. As integers they sort alike, and their last bits name the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Errors(
        Vector128<float> levelsLeft,
        Vector128<float> phasesLeft,
        float level,
        float phase,
        Vector128<int> pairs
    )
    {
        var levelMiss = levelsLeft - Vector128.Create(level);
        var phaseMiss = phasesLeft - Vector128.Create(phase);
        var squares = Vector128.MultiplyAddEstimate(levelMiss, levelMiss, phaseMiss * phaseMiss);
        return (squares.AsInt32() & Vector128.Create(~PairMask)) | pairs;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLogarithms<TLanes>(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var perFullPower = TLanes.All(1 / (fullDrive * fullDrive));
        var negligiblePower = TLanes.All((float)(Quantizer.NegligibleDrive * Quantizer.NegligibleDrive));
        var nepersPerOctave = TLanes.All(MathF.Log(2) / 2);
        for (var start = 0; start < _levels.Length; start += TLanes.Count)
        {
            var re = TLanes.Load(real, start);
            var im = TLanes.Load(imaginary, start);
            var power = TLanes.MulAdd(re, re, im * im) * perFullPower;
            TLanes
                .IfLess(power, negligiblePower, TLanes.All(NoLevel), LaneMath<TLanes>.Log2(power) * nepersPerOctave)
                .Store(_levels, start);
            LaneMath<TLanes>.Atan2(im, re).Store(_phases, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GuessShifterLosses(ReadOnlySpan<ChannelWindows> channels)
    {
        var guesses = _guesses.AsSpan(0, channels.Length);
        var levels = _levels.AsSpan(0, channels.Length);
        var phases = _phases.AsSpan(0, channels.Length);
        for (var element = 0; element < channels.Length; element++)
        {
            // A level that is out of reach must not buy a little of itself with a large error of phase.
            ref readonly var channel = ref channels[element];
            var level = float.MinNative(float.MaxNative(levels[element], channel.LowestLevel), channel.HighestLevel);
            var turn = channel.Attenuator.Phases[channel.Attenuator.StartOf(level - channel.Shifter.MeanLevel) + 2];
            guesses[element].Level = level;
            guesses[element].Shifter = channel.Shifter.StartOf(Wrapped(phases[element] - turn));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindWindows(ReadOnlySpan<ChannelWindows> channels)
    {
        var guesses = _guesses.AsSpan(0, channels.Length);
        var phases = _phases.AsSpan(0, channels.Length);
        for (var element = 0; element < channels.Length; element++)
        {
            var (shifter, attenuator) = (channels[element].Shifter, channels[element].Attenuator);
            ref var guess = ref guesses[element];
            var losses = WindowAt(shifter.Levels, guess.Shifter);
            guess.Attenuator = attenuator.StartOf(guess.Level - (0.5f * (losses[1] + losses[2])));
            var turns = WindowAt(attenuator.Phases, guess.Attenuator);
            var turn = 0.5f * (turns[1] + turns[2]);
            var phaseLeft = Wrapped(phases[element] - turn);
            guess.Shifter = shifter.StartOf(phaseLeft);
            guess.Phase = phaseLeft + turn;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryPairs(ReadOnlySpan<ChannelWindows> channels, Span<ChannelCodes> codes)
    {
        var guesses = _guesses.AsSpan(0, channels.Length);
        var wantedLevels = _levels.AsSpan(0, channels.Length);
        for (var element = 0; element < channels.Length; element++)
        {
            var (shifter, attenuator) = (channels[element].Shifter, channels[element].Attenuator);
            var guess = guesses[element];
            var levelsLeft = Vector128.Create(guess.Level) - WindowAt(shifter.Levels, guess.Shifter);
            var phasesLeft = Vector128.Create(guess.Phase) - WindowAt(shifter.Phases, guess.Shifter);
            var levels = attenuator.Levels.AsSpan(guess.Attenuator, StateWindows.Width);
            var phases = attenuator.Phases.AsSpan(guess.Attenuator, StateWindows.Width);
            var least = Vector128.Min(
                Vector128.Min(
                    Errors(levelsLeft, phasesLeft, levels[0], phases[0], Vector128.Create(0, 1, 2, 3)),
                    Errors(levelsLeft, phasesLeft, levels[1], phases[1], Vector128.Create(4, 5, 6, 7))
                ),
                Vector128.Min(
                    Errors(levelsLeft, phasesLeft, levels[2], phases[2], Vector128.Create(8, 9, 10, 11)),
                    Errors(levelsLeft, phasesLeft, levels[3], phases[3], Vector128.Create(12, 13, 14, 15))
                )
            );
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(2, 3, 0, 1)));
            least = Vector128.Min(least, Vector128.Shuffle(least, Vector128.Create(1, 0, 3, 2)));
            var (ofAttenuator, ofShifter) = uint.DivRem((uint)(least.ToScalar() & PairMask), StateWindows.Width);
            codes[element] =
                wantedLevels[element] == NoLevel
                    ? channels[element].SafeCodes
                    : new ChannelCodes(shifter.Codes[guess.Shifter + ofShifter], attenuator.Codes[guess.Attenuator + ofAttenuator]);
        }
    }

    /// <summary>What is wanted, with its phase in the same turn as the windows', and where the two windows start.</summary>
    private record struct Guess(float Level, float Phase, int Shifter, int Attenuator);
}

/// <summary>One channel's parts at one frequency, with the range of levels that they reach together.</summary>
internal readonly record struct ChannelWindows(StateWindows Shifter, StateWindows Attenuator, ChannelCodes SafeCodes)
{
    public float LowestLevel { get; } = Shifter.LowestLevel + Attenuator.LowestLevel;

    public float HighestLevel { get; } = Shifter.HighestLevel + Attenuator.HighestLevel;
}
