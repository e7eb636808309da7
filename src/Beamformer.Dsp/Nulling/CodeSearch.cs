using System.Numerics;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Nulling;

/// <summary>
/// Chooses codes together, so that their rounding errors cancel in the nulls. It keeps taking the one move to a neighbouring code that
/// helps most, and when none does, the best pair of moves.
/// </summary>
internal sealed class CodeSearch
{
    // An element that strayed further from its rounded codes would start to cost gain.
    private const int MaxStepsPerElement = 3;

    // −100 dB ends the search, and pairs, which cost a hundred times more, are tried only above −92 dB.
    private const double EnoughDepth = 1e-5;
    private const double PairDepth = 2.5e-5;
    private const int MaxPairSearches = 5;

    // Bounds the work of a pair search.
    private const double PairBudget = 2e7;

    // The same two, as shares of what the calibration's errors leave. The codes then add 0.14 and 0.5 dB to the true depth.
    private const double EnoughOfFloor = 0.178;
    private const double PairOfFloor = 0.35;

    private readonly NullContext _context;
    private readonly int _count;
    private readonly int _stride;
    private readonly double[] _errorPowers;
    private readonly int[] _stepsTaken;

    // By move: its codes, the power of what it adds in the nulls, and how it changes the power there, alone or after another.
    private readonly ChannelCodes[] _moveCodes;
    private readonly float[] _effectPowers;
    private readonly float[] _changes;
    private readonly float[] _pairChanges;

    // By frequency.
    private readonly List<MoveTable> _tables = [];
    private readonly List<Quantizer> _quantizers = [];
    private NullPlan _plan = null!;
    private bool[] _isMovable = [];
    private ChannelCodes[] _codes = [];
    private Draft _draft = null!;
    private double _perPeak;

    // The field in each condition, relative to the peak.
    private Complex[] _residual = [];

    public CodeSearch(NullContext context)
    {
        _context = context;
        _count = context.Array.Count;
        _stride = Lanes.Padded(_count);
        _errorPowers = [.. context.Channels.Select(channel => Math.Pow(channel.Calibration?.Uncertainty ?? 0, 2))];
        _stepsTaken = new int[_count];
        _moveCodes = new ChannelCodes[MoveTable.Kinds * _stride];
        _effectPowers = new float[_moveCodes.Length];
        _changes = new float[_moveCodes.Length];
        _pairChanges = new float[_moveCodes.Length];

        // The moves that only pad a vector are never the best.
        Array.Fill(_effectPowers, float.PositiveInfinity);
    }

    private double Depth => Math.Sqrt(ComplexVectors.Power(_residual.AsSpan(0, _plan.Samples.Length)));

    private int Tones => _plan.FrequenciesHz.Length;

    /// <summary>Improves <paramref name="codes"/> in place. <paramref name="peak"/> is the beam's |Σ response·drive|.</summary>
    public void Improve(Draft draft, NullConditions conditions, ChannelCodes[] codes, double peak)
    {
        _draft = draft;
        _plan = conditions.Plan;
        _isMovable = conditions.IsMovable;
        _codes = codes;
        _perPeak = 1 / peak;
        FindResidual();
        var floor = Floor();
        var enough = Math.Max(EnoughDepth, EnoughOfFloor * floor);
        var worthPairs = Math.Max(PairDepth, PairOfFloor * floor);
        if (!(Depth > enough))
        {
            return;
        }

        Array.Clear(_stepsTaken);
        for (var element = 0; element < _count; element++)
        {
            ListMoves(element);
        }

        for (var pairSearches = 0; Depth > enough; )
        {
            draft.Cancellation.ThrowIfCancellationRequested();
            if (!TakeBestMove() && !(Depth > worthPairs && pairSearches++ < MaxPairSearches && TakeBestPair()))
            {
                break;
            }
        }
    }

    private void FindResidual()
    {
        while (_tables.Count < Tones)
        {
            _tables.Add(new MoveTable(_count));
        }

        if (_residual.Length < _plan.Samples.Length)
        {
            _residual = new Complex[_plan.Samples.Length];
        }

        _quantizers.Clear();
        for (var tone = 0; tone < Tones; tone++)
        {
            _quantizers.Add(_context.QuantizerAt(_plan.FrequenciesHz[tone], _draft.Cancellation));
            _quantizers[tone].FillDrives(_codes.AsSpan(0, _count), _tables[tone].Drives);
        }

        for (var sample = 0; sample < _plan.Samples.Length; sample++)
        {
            _residual[sample] = _perPeak * _plan.Samples[sample].Response.Apply(TableOf(sample).Drives);
        }
    }

    /// <summary>The <see cref="Depth"/> that the channels' stated uncertainties alone would leave.</summary>
    private double Floor()
    {
        var power = 0.0;
        for (var tone = 0; tone < Tones; tone++)
        {
            var responsePowers = _plan.Powers[tone];
            var drives = _tables[tone].Drives;
            for (var element = 0; element < _count; element++)
            {
                power += _errorPowers[element] * responsePowers[element] * drives[element].Power();
            }
        }

        return _perPeak * Math.Sqrt(power);
    }

    private bool TakeBestMove()
    {
        // |r + d|² − |r|² = |d|² + 2·Re(conj(r)·d)
        ClearGradients();
        for (var sample = 0; sample < _plan.Samples.Length; sample++)
        {
            TableOf(sample).AddToGradient(2 * Complex.Conjugate(_residual[sample]), _plan.SplitResponses[sample]);
        }

        var least = 0f;
        for (var tone = 0; tone < Tones; tone++)
        {
            least = _tables[tone].Score(1, firstElement: 0, tone == 0 ? _effectPowers : _changes, _changes);
        }

        return IsGain(least) && Take(_changes.IndexOfBits(least));
    }

    /// <summary>Follows a <see cref="TakeBestMove"/> that found none, and uses its scores up.</summary>
    private bool TakeBestPair()
    {
        var best = (Change: 0f, First: 0, Second: 0);
        var moves = MoveTable.Kinds * _count;
        var skip = 1 + (int)((double)moves * moves * _plan.Samples.Length / PairBudget);
        Span<float> alone = stackalloc float[MoveTable.Kinds];
        for (var element = 0; element < _count - 1; element++)
        {
            _draft.Cancellation.ThrowIfCancellationRequested();
            var hasOverlaps = false;
            RuleOut(element, alone);
            for (var kind = 0; kind < MoveTable.Kinds; kind++)
            {
                var move = (kind * _stride) + element;
                if (((element * MoveTable.Kinds) + kind) % skip != 0 || _effectPowers[move] == 0)
                {
                    continue;
                }

                if (!hasOverlaps)
                {
                    FindOverlaps(element);
                    hasOverlaps = true;
                }

                var second = ScoreAfter(move, element);
                if (alone[kind] + second < best.Change)
                {
                    best = (alone[kind] + second, move, FindAfter(element, second));
                }
            }
        }

        return IsGain(best.Change) && Take(best.First) && Take(best.Second);
    }

    /// <summary>Takes an element's scores out, so that no later move is paired with it.</summary>
    private void RuleOut(int element, Span<float> scores)
    {
        for (var kind = 0; kind < MoveTable.Kinds; kind++)
        {
            scores[kind] = _changes[(kind * _stride) + element];
            _changes[(kind * _stride) + element] = float.PositiveInfinity;
        }
    }

    /// <summary>Scores the later elements' moves as if this one had been taken, and gives the least.</summary>
    private float ScoreAfter(int move, int element)
    {
        var least = 0f;
        for (var tone = 0; tone < Tones; tone++)
        {
            var table = _tables[tone];
            least = table.Score(Complex.Conjugate(table.Steps[move]), element + 1, tone == 0 ? _changes : _pairChanges, _pairChanges);
        }

        return least;
    }

    /// <summary>The move of a later element that has this score.</summary>
    private int FindAfter(int element, float score)
    {
        for (var first = element + 1; ; first += _stride)
        {
            if (_pairChanges.AsSpan(first, _stride - element - 1).IndexOfBits(score) is >= 0 and var offset)
            {
                return first + offset;
            }
        }
    }

    /// <summary>Sets the gradients to what a unit drive of one element would add to them.</summary>
    private void FindOverlaps(int element)
    {
        ClearGradients();
        for (var sample = 0; sample < _plan.Samples.Length; sample++)
        {
            var response = _plan.SplitResponses[sample];
            TableOf(sample).AddToGradient(2 * Complex.Conjugate(response[element]), response);
        }
    }

    private void ClearGradients()
    {
        for (var tone = 0; tone < Tones; tone++)
        {
            _tables[tone].ClearGradient();
        }
    }

    private MoveTable TableOf(int sample) => _tables[_plan.FrequencyIndices[sample]];

    private bool IsGain(float change) => change < -1e-3 * Depth * Depth;

    private bool Take(int move)
    {
        var element = move % _stride;
        _codes[element] = _moveCodes[move];
        for (var sample = 0; sample < _plan.Samples.Length; sample++)
        {
            _residual[sample] += _plan.Samples[sample].Response[element] * TableOf(sample).Steps[move];
        }

        for (var tone = 0; tone < Tones; tone++)
        {
            _tables[tone].Drives[element] = _quantizers[tone].DriveOf(element, _codes[element]);
        }

        _stepsTaken[element]++;
        ListMoves(element);
        return true;
    }

    /// <summary>The eight neighbours in a 3 × 3 square of phase and loss. An element that has moved enough stays where it is.</summary>
    private void ListMoves(int element)
    {
        var reach = _isMovable[element] && _stepsTaken[element] < MaxStepsPerElement ? 1 : 0;
        var lossReach = _draft.IsPhaseOnly ? 0 : reach;
        var at = _codes[element];
        var below = reach == 0 ? at : _draft.Quantizer.Neighbour(element, at, -1, -lossReach);
        var above = reach == 0 ? at : _draft.Quantizer.Neighbour(element, at, 1, lossReach);
        ReadOnlySpan<ChannelCodes> moves =
        [
            below,
            at with
            {
                PhaseCode = below.PhaseCode,
            },
            above with
            {
                PhaseCode = below.PhaseCode,
            },
            below with
            {
                PhaseCode = at.PhaseCode,
            },
            above with
            {
                PhaseCode = at.PhaseCode,
            },
            below with
            {
                PhaseCode = above.PhaseCode,
            },
            at with
            {
                PhaseCode = above.PhaseCode,
            },
            above,
        ];
        for (var kind = 0; kind < moves.Length; kind++)
        {
            _moveCodes[(kind * _stride) + element] = moves[kind];
            _effectPowers[(kind * _stride) + element] = 0;
        }

        for (var tone = 0; tone < Tones; tone++)
        {
            NoteSteps(tone, element, moves);
        }
    }

    private void NoteSteps(int tone, int element, ReadOnlySpan<ChannelCodes> moves)
    {
        var quantizer = _quantizers[tone];
        var steps = _tables[tone].Steps;
        var drive = _tables[tone].Drives[element];
        var responsePower = _plan.Powers[tone][element];
        for (var kind = 0; kind < moves.Length; kind++)
        {
            var step = (quantizer.DriveOf(element, moves[kind]) - drive).Times(_perPeak);
            steps[(kind * _stride) + element] = step;
            _effectPowers[(kind * _stride) + element] += (float)(responsePower * step.Power());
        }
    }
}
