using System.Buffers;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Controller;

/// <summary>Writes a frame as a controller's program, into a buffer that it reuses.</summary>
internal sealed class ProgramWriter
{
    private const int MaxWordBytes = 15;
    private const int MaxWordsInRun = 16;

    private readonly ArrayBufferWriter<byte> _program = new();

    public ReadOnlySpan<byte> Write(Frame frame)
    {
        _program.ResetWrittenCount();
        Append(frame.Stage);
        if (!frame.Stage.Steps.IsEmpty)
        {
            _program.Write([(byte)StepCode.Hold]);
        }

        Append(frame.Commit);
        return _program.WrittenSpan;
    }

    private static int RunLength(ReadOnlySpan<BusStep> steps)
    {
        var count = 1;
        while (count < Math.Min(steps.Length, MaxWordsInRun) && steps[count] with { Offset = 0 } == steps[0] with { Offset = 0 })
        {
            count++;
        }

        return count;
    }

    private void Append(BusProgram program)
    {
        for (var steps = program.Steps; !steps.IsEmpty; )
        {
            var (step, count) = (steps[0], 1);
            if (step.Kind != BusStepKind.Write)
            {
                var code = step.Kind switch
                {
                    BusStepKind.PinLow => StepCode.PinLow,
                    BusStepKind.PinHigh => StepCode.PinHigh,
                    _ => StepCode.Pulse,
                };
                _program.Write([(byte)code, (byte)step.Line]);
            }
            else if (step.Length <= MaxWordBytes)
            {
                count = RunLength(steps);
                _program.Write([(byte)((step.Length << 4) | (count - 1)), (byte)step.Line]);
            }
            else
            {
                _program.Write([(byte)StepCode.Write, (byte)step.Line, (byte)step.Length, (byte)(step.Length >> 8)]);
            }

            foreach (var written in steps[..count])
            {
                _program.Write(program.BytesOf(written));
            }

            steps = steps[count..];
        }
    }
}
