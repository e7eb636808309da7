using System.Numerics;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Nulling;

/// <summary>A plan as one step sees it: a band's rows depend on the codes, and a phase-only beam moves only its active elements.</summary>
internal sealed class NullConditions(NullContext context)
{
    private readonly NullBasis _ownBasis = new(context.Array.Count);
    private readonly Complex[] _gainRatios = new Complex[context.Array.Count];
    private readonly List<NullSample[]> _bandSamples = [];
    private bool _isAsPlanned;
    private bool _hasOwnBasis;

    public NullPlan Plan { get; private set; } = null!;

    /// <summary>The plan's, with responses to the weights at the step's frequency.</summary>
    public NullSample[] Samples { get; private set; } = [];

    public bool[] IsMovable { get; } = new bool[context.Array.Count];

    /// <summary>How many conditions the nulls may take.</summary>
    public int Freedom { get; private set; }

    /// <summary>For a band, the draft's codes must be those of its weights.</summary>
    public void Load(NullPlan plan, Draft draft)
    {
        Plan = plan;
        for (var element = 0; element < IsMovable.Length; element++)
        {
            IsMovable[element] = plan.IsLive[element] && !(draft.IsPhaseOnly && draft.Weights[element] == 0);
        }

        Freedom = IsMovable.AsSpan().Count(true) / 2;
        Samples = plan.HasBand ? ThroughChannels(draft) : plan.Samples;
        _isAsPlanned = !plan.HasBand && IsMovable.AsSpan().SequenceEqual(plan.IsLive);
        _hasOwnBasis = false;
    }

    public NullBasis Basis(CancellationToken cancellation)
    {
        if (_isAsPlanned)
        {
            return Plan.Basis(cancellation);
        }

        if (!_hasOwnBasis)
        {
            _ownBasis.Cover(Samples, IsMovable, cancellation);
            _hasOwnBasis = true;
        }

        return _ownBasis;
    }

    /// <summary>At another frequency, a channel with the same codes may have another gain.</summary>
    private NullSample[] ThroughChannels(Draft draft)
    {
        var samples = RoomFor(Plan.Samples);
        var ratiosHz = double.NaN;
        for (var index = 0; index < samples.Length; index++)
        {
            draft.Cancellation.ThrowIfCancellationRequested();
            var planned = Plan.Samples[index];
            if (planned.FrequencyHz != ratiosHz)
            {
                ratiosHz = planned.FrequencyHz;
                FindGainRatios(draft, ratiosHz);
            }

            for (var element = 0; element < _gainRatios.Length; element++)
            {
                samples[index].Response[element] = planned.Response[element] * _gainRatios[element];
            }
        }

        return samples;
    }

    private void FindGainRatios(Draft draft, double frequencyHz)
    {
        if (frequencyHz == draft.FrequencyHz)
        {
            Array.Fill(_gainRatios, Complex.One);
            return;
        }

        var quantizer = context.QuantizerAt(frequencyHz, draft.Cancellation);
        for (var element = 0; element < _gainRatios.Length; element++)
        {
            var atCarrier = draft.Quantizer.DriveOf(element, draft.Codes[element]);
            _gainRatios[element] = atCarrier == 0 ? 0 : quantizer.DriveOf(element, draft.Codes[element]) / atCarrier;
        }
    }

    /// <summary>Buffers with the same order of points and others. A hop among frequencies may need a few such sets.</summary>
    private NullSample[] RoomFor(NullSample[] planned)
    {
        const int MaxSets = 16;
        foreach (var room in _bandSamples)
        {
            var fits = room.Length == planned.Length;
            for (var index = 0; fits && index < room.Length; index++)
            {
                fits = room[index].IsPoint == planned[index].IsPoint;
            }

            if (fits)
            {
                return room;
            }
        }

        if (_bandSamples.Count == MaxSets)
        {
            _bandSamples.RemoveAt(0);
        }

        _bandSamples.Add(Array.ConvertAll(planned, static sample => sample with { Response = new Complex[sample.Response.Length] }));
        return _bandSamples[^1];
    }
}
