using System.Collections.Immutable;
using System.Numerics;
using System.Numerics.Tensors;
using Beamformer.Dsp.Quantization;

namespace Beamformer.Dsp.Fitting;

/// <summary>
/// A fit has a few large weights, which push many small ones under the attenuators' range, and disabled elements leak there too.
/// So each element in turn takes the codes that best cancel what the others' errors radiate.
/// </summary>
internal static class ErrorShaping
{
    private const int Sweeps = 4;

    public static void Improve(
        FieldFit fit,
        ImmutableArray<Channel> channels,
        Quantizer quantizer,
        Complex[] drives,
        double frequencyHz,
        ChannelCodes[] codes,
        CancellationToken cancellation
    )
    {
        float[] errorsRe = new float[codes.Length],
            errorsIm = new float[codes.Length];
        Complex Overlap(float[] row) => new(TensorPrimitives.Dot(row, errorsRe), TensorPrimitives.Dot(row, errorsIm));
        void NoteError(int element)
        {
            var error = channels[element].Response(codes[element], frequencyHz) - drives[element];
            (errorsRe[element], errorsIm[element]) = ((float)error.Real, (float)error.Imaginary);
        }

        for (var element = 0; element < codes.Length; element++)
        {
            cancellation.ThrowIfCancellationRequested();
            NoteError(element);
        }

        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var (element, overlaps, imaginary) in fit.GramRows)
            {
                cancellation.ThrowIfCancellationRequested();
                (errorsRe[element], errorsIm[element]) = (0, 0);
                var ofOthers =
                    (Overlap(overlaps) + (imaginary is null ? 0 : Complex.ImaginaryOne * Overlap(imaginary))) / overlaps[element];
                codes[element] = quantizer.Nearest(element, drives[element] - ofOthers);
                NoteError(element);
            }
        }
    }
}
