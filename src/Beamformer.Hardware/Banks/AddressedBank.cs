using System.Buffers.Binary;
using Beamformer.Hardware.Links;
using Beamformer.Hardware.Parts;

namespace Beamformer.Hardware.Banks;

/// <summary>Chips at addresses 0, 1, 2… Each word needs a latch edge of its own, so they change one after another.</summary>
internal sealed class AddressedBank(BankLayout layout, AddressedPart part) : LatchedBank(layout)
{
    public override int LongestTransferBytes => sizeof(ushort);

    public override void Encode(in Wanted wanted, Frame frame)
    {
        var isFirst = true;
        for (var address = 0; address < Layout.Elements.Length; address++)
        {
            var element = Layout.Elements[address];
            var state = part.StateIn(wanted.Codes[element]);
            if (wanted.Held.IsEmpty || state != part.StateIn(wanted.Held[element]))
            {
                // The register holds one word, so only the first can wait there.
                var program = isFirst ? ProgramToShiftIn(frame) : frame.Commit;
                BinaryPrimitives.WriteUInt16BigEndian(program.Write(Layout.Select, sizeof(ushort)), (ushort)part.Word(state, address));
                Latch(program, frame);
                isFirst = false;
            }
        }
    }
}
