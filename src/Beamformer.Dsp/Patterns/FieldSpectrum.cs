using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Harmonics;

namespace Beamformer.Dsp.Patterns;

/// <summary>
/// A sphere's far field as a harmonic series: the weights' own coefficients, times the mode strengths. That gives the radiated
/// power by Parseval's theorem, and a whole grid far faster than a sum over the elements in each direction.
/// </summary>
internal sealed class FieldSpectrum
{
    private readonly int _maxDegree;
    private readonly Legendre _legendre;

    // D = Σ_m Σ_l P̄_l^m(cos θ)·(C_lm·cos mφ + S_lm·sin mφ) for m ≥ 0. _terms[m][l] holds C_lm and S_lm.
    private readonly (Complex Cos, Complex Sin)[][] _terms;

    public FieldSpectrum(AntennaArray array, double frequencyHz, Complex[] drives)
    {
        var betaA = array.BetaA(frequencyHz);
        _maxDegree = array.Element.LastRadiatingDegree(betaA);
        _legendre = Legendre.UpTo(_maxDegree);
        _terms = [.. Enumerable.Range(0, _maxDegree + 1).Select(_ => new (Complex, Complex)[_maxDegree + 1])];
        Project(array, drives);

        var strengths = array.Element.ModeStrengths(betaA, _maxDegree);
        for (var m = 0; m <= _maxDegree; m++)
        {
            var bothSigns = m == 0 ? 1 : 2;
            for (var l = m; l <= _maxDegree; l++)
            {
                ref var term = ref _terms[m][l];
                var scale = bothSigns * 4 * Math.PI / array.Count * strengths[l];
                term = (scale * term.Cos, scale * term.Sin);
                MeanPower += (term.Cos.Power() + term.Sin.Power()) / (bothSigns * 4 * Math.PI);
            }
        }
    }

    /// <summary>The mean of |D|² over the sphere.</summary>
    public double MeanPower { get; }

    /// <summary>D on thetaSteps + 1 rows of 2·thetaSteps columns, row by row from the north pole.</summary>
    public Complex[] Synthesise(int thetaSteps)
    {
        // φ and −φ share their cosine sum, and their sine sums differ only in sign.
        int columns = 2 * thetaSteps, half = thetaSteps + 1;
        var waves = Enumerable.Range(0, _maxDegree + 1)
            .Select(m => Enumerable.Range(0, half).Select(k => double.SinCosPi((double)(m * k % columns) / thetaSteps)).ToArray())
            .Select(wave => (Sin: wave.Select(value => value.SinPi).ToArray(), Cos: wave.Select(value => value.CosPi).ToArray())).ToArray();
        var field = new Complex[half * columns];
        double[] column = new double[_maxDegree + 1], sums = new double[4 * half];
        Span<double> evenRe = sums.AsSpan(0, half), evenIm = sums.AsSpan(half, half), oddRe = sums.AsSpan(2 * half, half), oddIm = sums.AsSpan(3 * half);
        for (var row = 0; row < half; row++)
        {
            var (sinTheta, cosTheta) = double.SinCosPi((double)row / thetaSteps);
            Array.Clear(sums);
            for (var m = 0; m <= _maxDegree; m++)
            {
                _legendre.Column(m, cosTheta, sinTheta, column);
                Complex cos = 0, sin = 0;
                var terms = _terms[m];
                for (var l = m; l < terms.Length; l++)
                {
                    cos += column[l] * terms[l].Cos;
                    sin += column[l] * terms[l].Sin;
                }

                TensorPrimitives.MultiplyAdd(waves[m].Cos, cos.Real, evenRe, evenRe);
                TensorPrimitives.MultiplyAdd(waves[m].Cos, cos.Imaginary, evenIm, evenIm);
                TensorPrimitives.MultiplyAdd(waves[m].Sin, sin.Real, oddRe, oddRe);
                TensorPrimitives.MultiplyAdd(waves[m].Sin, sin.Imaginary, oddIm, oddIm);
            }

            for (var k = 0; k < half; k++)
            {
                field[(row * columns) + ((columns - k) % columns)] = new Complex(evenRe[k] - oddRe[k], evenIm[k] - oddIm[k]);
                field[(row * columns) + k] = new Complex(evenRe[k] + oddRe[k], evenIm[k] + oddIm[k]);
            }
        }

        return field;
    }

    /// <summary>Elements come in rings of equal θ, and each ring needs its Legendre functions only once.</summary>
    private void Project(AntennaArray array, Complex[] drives)
    {
        var ring = new (Complex Cos, Complex Sin)[_maxDegree + 1];
        var column = new double[_maxDegree + 1];
        for (var element = 0; element < drives.Length; element++)
        {
            var normal = array.Normals[element];
            Complex step = Complex.FromPolarCoordinates(1, normal.PhiRad), wave = 1, drive = drives[element];
            for (var m = 0; m < ring.Length; m++)
            {
                ring[m] = (ring[m].Cos + (wave.Real * drive), ring[m].Sin + (wave.Imaginary * drive));
                wave *= step;
            }

            if (element + 1 < drives.Length && Math.Abs(array.Normals[element + 1].Unit.Z - normal.Unit.Z) < 1e-14)
            {
                continue;
            }

            for (var m = 0; m < ring.Length; m++)
            {
                _legendre.Column(m, normal.Unit.Z, normal.SinTheta, column);
                var (terms, (cos, sin)) = (_terms[m], ring[m]);
                for (var l = m; l < terms.Length; l++)
                {
                    terms[l] = (terms[l].Cos + (column[l] * cos), terms[l].Sin + (column[l] * sin));
                }
            }

            Array.Clear(ring);
        }
    }
}
