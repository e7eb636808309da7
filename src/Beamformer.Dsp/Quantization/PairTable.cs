using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Quantization;

/// <summary>
/// The best pair of codes for every level and phase, on a grid three times finer than the states. It takes some milliseconds and half a
/// megabyte, and leaves the rounding errors half a decibel larger, so it is for many channels that are all alike. Immutable.
/// </summary>
internal sealed class PairTable
{
    private const int LeastChannels = 256;
    private const int CellsPerState = 3;
    private const int MostCells = 1 << 19;

    // Under the rounding bias' own bits.
    private const int CellMask = (1 << 22) - 1;

    // By level and then by phase, from −π to π with both ends. The last holds the safe codes.
    private readonly Cell[] _cells;
    private readonly Axis _levels;
    private readonly Axis _phases;

    private PairTable(StateWindows shifter, StateWindows attenuator, ChannelCodes safeCodes, Axis levels, Axis phases)
    {
        _levels = levels;
        _phases = phases;
        _cells = new Cell[(levels.Count * phases.Count) + 1];
        _cells[^1] = Cell.Of(safeCodes);
        var row = new ChannelWindows(
            [.. Enumerable.Repeat(shifter, phases.Count)],
            [.. Enumerable.Repeat(attenuator, phases.Count)],
            Enumerable.Repeat(safeCodes, phases.Count)
        );
        var search = new WindowSearch(phases.Count, Lanes.WidestBits);
        var circle = new SplitVector(phases.Count);
        circle.CopyFrom([.. Enumerable.Range(0, phases.Count).Select(cell => Complex.FromPolarCoordinates(1, phases.ValueAt(cell)))]);
        var codes = new ChannelCodes[phases.Count];
        for (var level = 0; level < levels.Count; level++)
        {
            var fullDrive = MathF.Exp(-levels.ValueAt(level));
            search.Round(row, circle.Real, circle.Imaginary, fullDrive, codes);
            for (var phase = 0; phase < codes.Length; phase++)
            {
                _cells[(level * phases.Count) + phase] = Cell.Of(codes[phase]);
            }
        }
    }

    public long SizeBytes => (long)Unsafe.SizeOf<Cell>() * _cells.Length;

    /// <summary>Null unless there are many channels, all with the same states, and not too many of those.</summary>
    public static PairTable? For((SortedStates Shifter, SortedStates Attenuator)[] channels, ChannelCodes safeCodes)
    {
        if (channels.Length < LeastChannels || channels.Any(parts => parts != channels[0]))
        {
            return null;
        }

        var (shifter, attenuator) = channels[0];
        var lowest = shifter.LowestLevel + attenuator.LowestLevel;
        var span = shifter.HighestLevel + attenuator.HighestLevel - lowest;
        var levelCells = 2 + Math.Ceiling(CellsPerState * span / attenuator.TypicalLevelStep);
        var phaseCells = 1 + (CellsPerState * shifter.Count);
        var fitsBytes = Math.Max(shifter.Count, attenuator.Count) <= byte.MaxValue + 1;
        if (!fitsBytes || !(levelCells * phaseCells <= MostCells) || lowest < Math.Log(Quantizer.NegligibleDrive) + 1)
        {
            return null;
        }

        return new PairTable(
            shifter.WindowsByPhase,
            attenuator.WindowsByLevel,
            safeCodes,
            new Axis((float)lowest, (float)span, (int)levelCells),
            new Axis(-float.Pi, float.Tau, phaseCells)
        );
    }

    /// <summary>The drives have been divided by their channels' calibrations. All three spans are padded to whole vectors.</summary>
    public void Round(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive, Span<ChannelCodes> codes, int vectorBits)
    {
        var places = MemoryMarshal.Cast<ChannelCodes, float>(codes);
        switch (vectorBits)
        {
            case 512:
                FindCells<Lanes512<float>>(real, imaginary, fullDrive, places);
                break;
            case 256:
                FindCells<Lanes256<float>>(real, imaginary, fullDrive, places);
                break;
            default:
                FindCells<Lanes128<float>>(real, imaginary, fullDrive, places);
                break;
        }

        LookUp(MemoryMarshal.Cast<ChannelCodes, int>(codes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCells<TLanes>(ReadOnlySpan<float> real, ReadOnlySpan<float> imaginary, float fullDrive, Span<float> places)
        where TLanes : struct, ILanes<TLanes, float>
    {
        var perFullPower = TLanes.All(1 / (fullDrive * fullDrive));
        var negligiblePower = TLanes.All((float)(Quantizer.NegligibleDrive * Quantizer.NegligibleDrive));
        var nepersPerOctave = TLanes.All(MathF.Log(2) / 2);
        var bias = TLanes.All(LaneMath<TLanes>.RoundingBias);
        var (levels, phases) = (_levels, _phases);
        for (var start = 0; start < places.Length; start += TLanes.Count)
        {
            var re = TLanes.Load(real, start);
            var im = TLanes.Load(imaginary, start);
            var power = TLanes.MulAdd(re, re, im * im) * perFullPower;
            var row = (levels.PlaceOf(LaneMath<TLanes>.Log2(power) * nepersPerOctave) + bias) - bias;
            var cell = TLanes.MulAdd(row, TLanes.All(phases.Count), phases.PlaceOf(LaneMath<TLanes>.Atan2(im, re)) + bias);
            TLanes.IfLess(power, negligiblePower, TLanes.All(_cells.Length - 1) + bias, cell).Store(places, start);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LookUp(Span<int> places)
    {
        var cells = _cells;
        foreach (ref var place in places)
        {
            var cell = cells[place & CellMask];
            place = cell.PhaseCode | (cell.AttenuationCode << 16);
        }
    }

    /// <summary>A byte for each code, so that the tables of many frequencies stay in the cache.</summary>
    private readonly record struct Cell(byte PhaseCode, byte AttenuationCode)
    {
        public static Cell Of(ChannelCodes codes) => new((byte)codes.PhaseCode, (byte)codes.AttenuationCode);
    }

    /// <summary>Evenly spaced values, with both ends.</summary>
    private readonly struct Axis(float first, float span, int count)
    {
        private readonly float _cellsPerUnit = (count - 1) / span;

        public int Count => count;

        public float ValueAt(int cell) => first + (cell / _cellsPerUnit);

        /// <summary>Not yet rounded. A value beyond an end gets that end.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TLanes PlaceOf<TLanes>(TLanes value)
            where TLanes : struct, ILanes<TLanes, float> =>
            TLanes.Min(TLanes.Max((value - TLanes.All(first)) * TLanes.All(_cellsPerUnit), default), TLanes.All(count - 1));
    }
}
