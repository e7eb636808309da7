using System.Numerics;
using Beamformer.Dsp.Calibration.Learning;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Calibration.Chips;

internal enum TermKind
{
    /// <summary>In proportion to the state's number, as an attenuator's phase is.</summary>
    Slope,
    Bit,
    State,
}

/// <summary>One unknown: a pattern over the states of one chip, or of all of a kind. It is 0 in the states that gave the shares.</summary>
/// <param name="Kind">What sort of pattern.</param>
/// <param name="Index">Which bit or state.</param>
/// <param name="Row">Which of <see cref="ChipTerms"/>' rows it adds to.</param>
/// <param name="Family">How large it is expected to be.</param>
internal sealed record ChipTerm(TermKind Kind, int Index, int Row, Spread Family);

/// <summary>
/// The errors of one kind of chip, in nepers and radians: a table for the kind, and a slope and a value for each bit of each chip.
/// Row 0 is the kind's, and the others are its chips'.
/// </summary>
internal sealed class ChipTerms
{
    private readonly int[] _reference;

    /// <param name="isPhase">Whether they are phase shifters.</param>
    /// <param name="channels">Whose they are.</param>
    /// <param name="states">How many each has.</param>
    /// <param name="reference">The states that gave the shares, whose errors are in those already.</param>
    public ChipTerms(bool isPhase, int[] channels, int states, int[] reference)
    {
        IsPhase = isPhase;
        Channels = channels;
        States = states;
        _reference = reference;
        Spread slope = new(0.3),
            bits = new(0.03),
            table = new(0.01),
            ownSlope = new(isPhase ? 0.005 : 0.03),
            ownBits = new(0.007);
        Families = [slope, bits, table, ownSlope, ownBits];
        IEnumerable<ChipTerm> Smooth(int row, Spread ofSlope, Spread ofBits) =>
            Enumerable
                .Range(0, BitCount)
                .Select(bit => new ChipTerm(TermKind.Bit, bit, row, ofBits))
                .Prepend(new ChipTerm(TermKind.Slope, 0, row, ofSlope));
        Terms =
        [
            .. Smooth(0, slope, bits),
            .. Enumerable.Range(0, states).Select(state => new ChipTerm(TermKind.State, state, 0, table)),
            .. channels.SelectMany((_, slot) => Smooth(slot + 1, ownSlope, ownBits)),
        ];
    }

    public bool IsPhase { get; }

    public int[] Channels { get; }

    public int States { get; }

    public int BitCount => LearntChips.BitsOf(States);

    public ChipTerm[] Terms { get; }

    public Spread[] Families { get; }

    /// <summary>One for each kind of phase shifter and of attenuator.</summary>
    public static ChipTerms[] Of(SurveyPlan plan, double frequencyHz)
    {
        // Every frequency must have the same kinds, and two banks of one part have tables of their own.
        var firstHz = plan.Settings.FrequenciesHz[0];
        IEnumerable<ChipTerms> Kinds(bool isPhase, Func<Channel, StateTable> tableOf, Func<int, int[]> reference) =>
            Enumerable
                .Range(0, plan.Array.Count)
                .Where(plan.IsDriven)
                .GroupBy(channel =>
                    tableOf(plan.Channels[channel]) is var table ? (table.Count, table.Response(1 % table.Count, firstHz)) : default
                )
                .Select(kind => new ChipTerms(isPhase, [.. kind], kind.Key.Count, reference(kind.First())));
        return
        [
            .. Kinds(true, channel => channel.Phase, channel => [0, plan.StatesOf(channel, frequencyHz).Half.PhaseCode]),
            .. Kinds(false, channel => channel.Attenuation, _ => [plan.Settings.AttenuationCode]),
        ];
    }

    /// <summary>The kind's value for each state, and each chip's for each bit.</summary>
    public (Complex[] Shared, Complex[][] Bits) Gather(ReadOnlySpan<Complex> values)
    {
        var table = new Complex[States];
        var bits = ComplexVectors.Zeros(Channels.Length + 1, BitCount);
        foreach (var (index, (kind, place, row, _)) in Terms.Index())
        {
            for (var bit = 0; kind == TermKind.Slope && bit < BitCount; bit++)
            {
                bits[row][bit] += values[index] * (1 << bit) / States;
            }

            if (kind != TermKind.Slope)
            {
                (kind == TermKind.Bit ? bits[row] : table)[place] += values[index];
            }
        }

        ComplexVectors.AddScaled(table, 1, OverStates(bits[0]));
        return (table, bits[1..]);
    }

    /// <summary>Writes each chip's error in each state, less that in the reference states. Gives what that took away.</summary>
    public Complex[] Expand(ReadOnlySpan<Complex> values, StateValues into)
    {
        var (shared, bits) = Gather(values);
        var references = new Complex[Channels.Length];
        foreach (var (slot, channel) in Channels.Index())
        {
            var errors = OverStates(bits[slot]);
            ComplexVectors.AddScaled(errors, 1, shared);
            references[slot] = _reference.Select(state => errors[state]).Aggregate(Complex.Add) / _reference.Length;
            for (var state = 0; state < States; state++)
            {
                into.Of(IsPhase)[channel][state] = errors[state] - references[slot];
            }
        }

        return references;
    }

    /// <summary>The adjoint of <see cref="Expand"/>.</summary>
    public IEnumerable<Complex> Contract(StateValues values)
    {
        var rows = RowsOf(values);
        foreach (var row in rows)
        {
            var sum = row.Aggregate(Complex.Add);
            Array.ForEach(_reference, state => row[state] -= sum / _reference.Length);
        }

        return Terms.Select(term => term.Kind == TermKind.State ? rows[term.Row][term.Index] : Sum(rows[term.Row], term, value => value));
    }

    /// <summary>The power that each term moves in the readings, from the states' own.</summary>
    public IEnumerable<double> Powers(StateValues exposure)
    {
        var rows = RowsOf(exposure);
        return Terms.Select(term =>
        {
            var reference = _reference.Average(state => ValueOf(term, state));
            return Sum(rows[term.Row], term, value => (value - reference) * (value - reference)).Real;
        });
    }

    private double ValueOf(ChipTerm term, int state) =>
        term.Kind switch
        {
            TermKind.Slope => (double)state / States,
            TermKind.Bit => (state >> term.Index) & 1,
            _ => state == term.Index ? 1 : 0,
        };

    private Complex Sum(Complex[] row, ChipTerm term, Func<double, double> weightOf)
    {
        var sum = Complex.Zero;
        for (var state = 0; state < States; state++)
        {
            sum += weightOf(ValueOf(term, state)) * row[state];
        }

        return sum;
    }

    private Complex[][] RowsOf(StateValues values)
    {
        Complex[][] rows = [new Complex[States], .. Channels.Select(channel => (Complex[])values.Of(IsPhase)[channel].Clone())];
        Array.ForEach(rows[1..], row => ComplexVectors.AddScaled(rows[0], 1, row));
        return rows;
    }

    private Complex[] OverStates(Complex[] bits)
    {
        var values = new Complex[States];
        for (var state = 1; state < States; state++)
        {
            values[state] = values[state & (state - 1)] + bits[BitOperations.TrailingZeroCount(state)];
        }

        return values;
    }
}
