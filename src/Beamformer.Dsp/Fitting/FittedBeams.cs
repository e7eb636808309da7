using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Harmonics;
using Beamformer.Dsp.Synthesis;
using Beamformer.Dsp.Vectors;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// The fitted weights of a command's pencils and series. Each beam is turned to its aim as harmonics, and a cached operator takes those to
/// weights. One thread may use it at a time.
/// </summary>
internal sealed class FittedBeams
{
    // A pencil's polarisation has no limit straight behind it, so as a vector field it takes more degrees. That matters for a wide one.
    private const int LeastVectorDegree = 9;

    private const long MaxOperatorValues = 4_000_000;

    // Of the terms' sizes together: beams that cancel leave only rounding noise.
    private const double CancelledShare = 1e-11;
    private const double NegligibleShare = 1e-9;

    private static readonly Polarization[] Hands = [Polarization.Rhcp, Polarization.Lhcp];

    private readonly AntennaArray _array;
    private readonly List<Part> _scalars = [];
    private readonly List<Part>[] _circular =
    [
        [],
        [],
    ];
    private readonly int _scalarDegree;
    private readonly int _vectorDegree;
    private readonly Complex[] _terms;
    private readonly SplitVector _amounts;
    private readonly SplitVector _product;

    /// <summary>Takes resolved beams, for which <see cref="Suits"/> holds.</summary>
    public FittedBeams(AntennaArray array, IReadOnlyList<Beam> beams)
    {
        _array = array;
        _scalarDegree = beams.Where(beam => !beam.IsConjugate && !IsVector(beam)).Select(WantedPattern.MaxDegreeOf).DefaultIfEmpty().Max();
        _vectorDegree = Math.Max(LeastVectorDegree, beams.Where(IsVector).Select(WantedPattern.MaxDegreeOf).DefaultIfEmpty().Max());
        foreach (var (index, beam) in beams.Index().Where(entry => !entry.Item.IsConjugate))
        {
            if (beam.Kind == BeamKind.Pencil)
            {
                AddPencil(index, beam);
            }
            else
            {
                AddSeries(index, beam);
            }
        }

        _terms = new Complex[WignerColumn.TermsUpTo(Math.Max(_scalarDegree, _vectorDegree))];
        _amounts = new SplitVector(_terms.Length);
        _product = new SplitVector(array.Count);
    }

    /// <summary>Those of the operator that was used last.</summary>
    public Complex[]? LeakOffsets { get; private set; }

    /// <summary>False for degrees whose operator would be too large to keep.</summary>
    public static bool Suits(AntennaArray array, IReadOnlyList<Beam> beams)
    {
        var degree = beams.Max(WantedPattern.MaxDegreeOf);
        return degree <= WignerColumn.MaxDegree && (long)WignerColumn.TermsUpTo(degree) * array.Count <= MaxOperatorValues;
    }

    /// <summary>Adds the beams' weights. The placings have one entry for each of the command's beams.</summary>
    public void Add(
        FitCache fits,
        FitKey fit,
        Polarization polarization,
        ReadOnlySpan<Placing> placings,
        Span<Complex> weights,
        CancellationToken cancellation
    )
    {
        var scalars = new HarmonicBasis(Spin: 0, _array.IsPolarised ? polarization : default, _scalarDegree);
        for (var hand = -1; hand < Hands.Length; hand++)
        {
            var basis = hand < 0 ? scalars : HarmonicBasis.Circular(Hands[hand], _vectorDegree);
            var size = FillAmounts(hand < 0 ? _scalars : _circular[hand], basis, polarization, placings, cancellation);
            if (size > 0)
            {
                var solved = fits.OperatorFor(fit, basis, cancellation);
                solved.AddWeights(_amounts, size, _product, weights);
                LeakOffsets = solved.LeakOffsets;
            }
        }
    }

    /// <summary>
    /// From T = Σ c_l·P_l to T = Σ c′_l·d^l_{11}, by d^l_{11} = P_l + (1 − x)·P′_l/(l(l + 1)). A pencil whose polarisation is carried from its
    /// axis along great circles is that series.
    /// </summary>
    private static Complex[] AsVectorSeries(double[] legendre, int degree)
    {
        var series = new Complex[degree + 1];
        var alternating = 0.0;
        for (var l = 1; l <= degree; l++)
        {
            alternating = legendre.ElementAtOrDefault(l - 1) - alternating;
            series[l] = (legendre.ElementAtOrDefault(l) * l / (l + 1)) + (alternating * ((2 * l) + 1) / (l * (l + 1.0)));
        }

        return series;
    }

    private bool IsVector(Beam beam) => _array.IsPolarised && beam.Kind == BeamKind.Pencil;

    private void AddPencil(int index, Beam beam)
    {
        var legendre = new double[WantedPattern.MaxDegreeOf(beam) + 1];
        PencilTaper.Of(beam).Fill(legendre);
        if (!IsVector(beam))
        {
            Complex[] byDegree = [.. legendre, .. new Complex[_scalarDegree + 1 - legendre.Length]];
            _scalars.Add(new Part(index, 0, WignerColumn.Of(0, _scalarDegree), byDegree));
            return;
        }

        var series = AsVectorSeries(legendre, _vectorDegree);
        foreach (var (hand, parts) in Hands.Zip(_circular))
        {
            parts.Add(new Part(index, 0, WignerColumn.Of(HarmonicBasis.Circular(hand, _vectorDegree).Spin, _vectorDegree), series));
        }
    }

    private void AddSeries(int index, Beam beam)
    {
        foreach (var column in (beam.Modes ?? [new ModeCoefficient(beam.L ?? 0, beam.M ?? 0, Re: 1)]).GroupBy(term => term.M))
        {
            var byDegree = new Complex[_scalarDegree + 1];
            foreach (var term in column)
            {
                byDegree[term.L] += Math.Sqrt(((2 * term.L) + 1) / (4 * Math.PI)) * new Complex(term.Re, term.Im);
            }

            _scalars.Add(new Part(index, column.Key, WignerColumn.Of(column.Key, _scalarDegree), byDegree) { RollDeg = beam.RollDeg ?? 0 });
        }
    }

    /// <summary>Writes the terms over their size, so that floats have the range, and gives that size. It is 0 if there are none.</summary>
    private double FillAmounts(
        List<Part> parts,
        HarmonicBasis basis,
        Polarization polarization,
        ReadOnlySpan<Placing> placings,
        CancellationToken cancellation
    )
    {
        var terms = _terms.AsSpan(0, basis.Terms);
        var bound = 0.0;
        foreach (var part in parts)
        {
            cancellation.ThrowIfCancellationRequested();
            var placing = placings[part.Beam];
            var share = basis.Spin == 0 ? RollOf(part, placing) : ShareOf(basis.Polarization, polarization, placing.Axis);
            if (share.Power() < NegligibleShare * NegligibleShare || part.Size == 0)
            {
                continue;
            }

            if (bound == 0)
            {
                terms.Clear();
            }

            bound += placing.Amplitude.Magnitude * part.Size;
            part.Column.Add(placing.Axis, placing.Amplitude * share, part.ByDegree, terms);
        }

        if (bound == 0)
        {
            return 0;
        }

        ComplexVectors.Scale(terms, 1 / bound);
        _amounts.CopyFrom(terms);
        return ComplexVectors.Power(terms) > CancelledShare * CancelledShare ? bound : 0;
    }

    /// <summary>How much of a hand a polarisation has.</summary>
    private static Complex ShareOf(Polarization hand, Polarization polarization, Direction axis) =>
        polarization is Polarization.Rhcp or Polarization.Lhcp
            ? (polarization == hand ? 1 : 0)
            : ArrayResponse.Basis(polarization, axis).Co.Along(ArrayResponse.Basis(hand, axis).Co);

    /// <summary>The factor for a series' turn about its own axis.</summary>
    private Complex RollOf(Part part, in Placing placing) =>
        part.Order == 0
            ? 1
            : Units.Phasor(0, -part.Order * placing.Aim.ToRotation(_array.Mounting, part.RollDeg).RollAboutDeg(placing.Axis));

    /// <summary>The terms of one beam that have one azimuthal number, which is its order.</summary>
    private sealed record Part(int Beam, int Order, WignerColumn Column, Complex[] ByDegree)
    {
        public double RollDeg { get; init; }

        public double Size { get; } = ByDegree.Sum(Complex.Abs);
    }
}
