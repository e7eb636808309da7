using System.Buffers.Binary;
using Beamformer.Hardware.Wire;

namespace Beamformer.Hardware.Controller;

/// <summary>The controller's side of programs: it checks them, and runs them on a bus.</summary>
internal sealed class ProgramRunner(IBus bus, int selects, int pins)
{
    /// <summary>Returns how many bytes come before the commit (0 with no HOLD), or null for a bad program.</summary>
    public int? Check(ReadOnlySpan<byte> program)
    {
        var stagedBytes = 0;
        for (var offset = 0; offset < program.Length; )
        {
            var step = program[offset..];
            var length = LengthOf(step);
            var isHold = step[0] == (byte)StepCode.Hold;
            if (length == 0 || length > step.Length || (isHold ? stagedBytes > 0 : step[1] >= (IsPinStep(step[0]) ? pins : selects)))
            {
                return null;
            }

            offset += length;
            stagedBytes = isHold ? offset : stagedBytes;
        }

        return stagedBytes;
    }

    /// <summary>Runs steps that have been checked.</summary>
    public void Run(ReadOnlySpan<byte> steps)
    {
        for (; !steps.IsEmpty; steps = steps[LengthOf(steps)..])
        {
            var step = steps[..LengthOf(steps)];
            switch ((StepCode)step[0])
            {
                case StepCode.Write:
                    bus.Transfer(step[1], step[4..], []);
                    break;
                case StepCode.PinLow or StepCode.PinHigh:
                    bus.SetPin(step[1], step[0] == (byte)StepCode.PinHigh);
                    break;
                case StepCode.Pulse:
                    bus.SetPin(step[1], true);
                    bus.SetPin(step[1], false);
                    break;
                case StepCode.Hold:
                    break;
                default:
                    for (int wordBytes = step[0] >> 4, offset = 2; offset < step.Length; offset += wordBytes)
                    {
                        bus.Transfer(step[1], step.Slice(offset, wordBytes), []);
                    }

                    break;
            }
        }
    }

    private static bool IsPinStep(byte code) => (StepCode)code is StepCode.PinLow or StepCode.PinHigh or StepCode.Pulse;

    /// <summary>The length of the first step, or 0 if it is not one.</summary>
    private static int LengthOf(ReadOnlySpan<byte> steps) =>
        steps[0] switch
        {
            (byte)StepCode.Write => steps.Length >= 4 && BinaryPrimitives.ReadUInt16LittleEndian(steps[2..]) is > 0 and var length
                ? 4 + length
                : 0,
            (byte)StepCode.Hold => 1,
            >= 0x10 and var code => 2 + ((code >> 4) * ((code & 0xF) + 1)),
            var code => IsPinStep(code) ? 2 : 0,
        };
}
