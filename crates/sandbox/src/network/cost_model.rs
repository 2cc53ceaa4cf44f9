//! What the host charges for each kind of work.
//!
//! The figures are the host's own calibration, which it does not export. A test compares them.

use stellar_xdr::{ContractCostParamEntry, ContractCostParams, ExtensionPoint};

use crate::Error;

pub fn instructions() -> Result<ContractCostParams, Error> {
    params(COSTS.map(|[constant, linear, _, _]| (constant, linear)))
}

pub fn memory() -> Result<ContractCostParams, Error> {
    params(COSTS.map(|[_, _, constant, linear]| (constant, linear)))
}

fn params(terms: [(i64, i64); COSTS.len()]) -> Result<ContractCostParams, Error> {
    let entries = terms.map(|(const_term, linear_term)| ContractCostParamEntry {
        ext: ExtensionPoint::V0,
        const_term,
        linear_term,
    });
    Ok(entries.to_vec().try_into()?)
}

/// In the order of `ContractCostType`: constant and linear instructions, constant and linear
/// bytes. A linear term is the cost of 128 units of input.
#[rustfmt::skip]
const COSTS: [[i64; 4]; 95] = [
    [4, 0, 0, 0], // WasmInsnExec
    [434, 16, 16, 128], // MemAlloc
    [42, 16, 0, 0], // MemCpy
    [44, 16, 0, 0], // MemCmp
    [295, 0, 0, 0], // DispatchHostFunction
    [60, 0, 0, 0], // VisitObject
    [221, 26, 242, 384], // ValSer
    [331, 4369, 0, 384], // ValDeser
    [3636, 7013, 0, 0], // ComputeSha256Hash
    [40_256, 0, 0, 0], // ComputeEd25519PubKey
    [377_551, 4059, 0, 0], // VerifyEd25519Sig
    [417_482, 45_712, 132_773, 4903], // VmInstantiation
    [41_142, 634, 69_472, 1217], // VmCachedInstantiation
    [1945, 0, 14, 0], // InvokeVmFunction
    [6481, 5943, 0, 0], // ComputeKeccak256Hash
    [711, 0, 0, 0], // DecodeEcdsaCurve256Sig
    [2_314_804, 0, 181, 0], // RecoverEcdsaSecp256k1Key
    [4176, 0, 99, 0], // Int256AddSub
    [4716, 0, 99, 0], // Int256Mul
    [4680, 0, 99, 0], // Int256Div
    [4256, 0, 99, 0], // Int256Pow
    [884, 0, 99, 0], // Int256Shift
    [1059, 502, 0, 0], // ChaCha20DrawBytes
    [73_077, 25_410, 17_564, 6457], // ParseWasmInstructions
    [0, 540_752, 0, 47_464], // ParseWasmFunctions
    [0, 176_363, 0, 13_420], // ParseWasmGlobals
    [0, 29_989, 0, 6285], // ParseWasmTableEntries
    [0, 1_061_449, 0, 64_670], // ParseWasmTypes
    [0, 237_336, 0, 29_074], // ParseWasmDataSegments
    [0, 328_476, 0, 48_095], // ParseWasmElemSegments
    [0, 701_845, 0, 103_229], // ParseWasmImports
    [0, 429_383, 0, 36_394], // ParseWasmExports
    [0, 28, 0, 257], // ParseWasmDataSegmentBytes
    [43_030, 0, 70_704, 0], // InstantiateWasmInstructions
    [0, 7556, 0, 14_613], // InstantiateWasmFunctions
    [0, 10_711, 0, 6833], // InstantiateWasmGlobals
    [0, 3300, 0, 1025], // InstantiateWasmTableEntries
    [0, 0, 0, 0], // InstantiateWasmTypes
    [0, 23_038, 0, 129_632], // InstantiateWasmDataSegments
    [0, 42_488, 0, 13_665], // InstantiateWasmElemSegments
    [0, 828_974, 0, 97_637], // InstantiateWasmImports
    [0, 297_100, 0, 9176], // InstantiateWasmExports
    [0, 14, 0, 126], // InstantiateWasmDataSegmentBytes
    [1882, 0, 0, 0], // Sec1DecodePointUncompressed
    [3_000_906, 0, 0, 0], // VerifyEcdsaSecp256r1Sig
    [661, 0, 0, 0], // Bls12381EncodeFp
    [985, 0, 0, 0], // Bls12381DecodeFp
    [1934, 0, 0, 0], // Bls12381G1CheckPointOnCurve
    [730_510, 0, 0, 0], // Bls12381G1CheckPointInSubgroup
    [5921, 0, 0, 0], // Bls12381G2CheckPointOnCurve
    [1_057_822, 0, 0, 0], // Bls12381G2CheckPointInSubgroup
    [92_642, 0, 0, 0], // Bls12381G1ProjectiveToAffine
    [100_742, 0, 0, 0], // Bls12381G2ProjectiveToAffine
    [7689, 0, 0, 0], // Bls12381G1Add
    [2_458_985, 0, 0, 0], // Bls12381G1Mul
    [2_347_584, 94_135_478, 109_494, 266_603], // Bls12381G1Msm
    [1_020_885, 0, 2776, 0], // Bls12381MapFpToG1
    [2_638_451, 6803, 5896, 0], // Bls12381HashToG1
    [25_207, 0, 0, 0], // Bls12381G2Add
    [7_873_219, 0, 0, 0], // Bls12381G2Mul
    [7_663_880, 298_580_871, 219_654, 266_603], // Bls12381G2Msm
    [1_856_539, 0, 1672, 0], // Bls12381MapFp2ToG2
    [6_315_452, 7232, 3960, 0], // Bls12381HashToG2
    [10_558_948, 632_860_943, 2204, 9_340_474], // Bls12381Pairing
    [1994, 0, 0, 0], // Bls12381FrFromU256
    [1155, 0, 248, 0], // Bls12381FrToU256
    [74, 0, 0, 0], // Bls12381FrAddSub
    [332, 0, 0, 0], // Bls12381FrMul
    [691, 74_558, 0, 128], // Bls12381FrPow
    [35_421, 0, 0, 0], // Bls12381FrInv
    [344, 0, 0, 0], // Bn254EncodeFp
    [476, 0, 0, 0], // Bn254DecodeFp
    [904, 0, 0, 0], // Bn254G1CheckPointOnCurve
    [2811, 0, 0, 0], // Bn254G2CheckPointOnCurve
    [1_706_052, 0, 0, 0], // Bn254G2CheckPointInSubgroup
    [61, 0, 0, 0], // Bn254G1ProjectiveToAffine
    [3623, 0, 0, 0], // Bn254G1Add
    [1_150_435, 0, 0, 0], // Bn254G1Mul
    [5_263_916, 392_472_814, 1821, 6_232_546], // Bn254Pairing
    [2052, 0, 0, 0], // Bn254FrFromU256
    [1133, 0, 312, 0], // Bn254FrToU256
    [74, 0, 0, 0], // Bn254FrAddSub
    [332, 0, 0, 0], // Bn254FrMul
    [755, 68_930, 0, 0], // Bn254FrPow
    [33_151, 0, 0, 0], // Bn254FrInv
    [1_185_193, 41_568_084, 73_061, 229_779], // Bn254G1Msm
    [849_110, 0, 24_656, 0], // MlDsa44DecodeVerifyingKey
    [1_505_271, 0, 43_088, 0], // MlDsa65DecodeVerifyingKey
    [2_625_760, 0, 73_808, 0], // MlDsa87DecodeVerifyingKey
    [37_888, 0, 4104, 0], // MlDsa44DecodeSignature
    [47_691, 0, 5128, 0], // MlDsa65DecodeSignature
    [66_346, 0, 7176, 0], // MlDsa87DecodeSignature
    [685_165, 6103, 0, 0], // VerifyMlDsa44Sig
    [983_619, 6103, 0, 0], // VerifyMlDsa65Sig
    [1_437_210, 6102, 0, 0], // VerifyMlDsa87Sig
];
